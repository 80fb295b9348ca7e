package scan_test

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// In a caller's package, each of these methods must leave no call but one to its slow path.
func TestInlining(t *testing.T) {
	want := map[string][]string{
		"Next":   {"overrun"},
		"Token":  {},
		"Peek":   {"peek"},
		"Accept": {"accept"},
		"Expect": {"expect"},
		"Mark":   {"mark"},
	}
	listing, err := exec.Command("go", "build", "-gcflags=-S", "./testdata/caller").CombinedOutput()
	require.NoError(t, err, "%s", listing)

	heading := regexp.MustCompile(`^\S+/caller\.(\w+) STEXT`)
	call := regexp.MustCompile(`\tCALL\t\S+/scan\S*\.(\w+)(\[\S+\])?\(SB\)`)
	got := map[string][]string{}
	function := ""
	for line := range strings.Lines(string(listing)) {
		if !strings.HasPrefix(line, "\t") {
			function = ""
		}
		if m := heading.FindStringSubmatch(line); m != nil {
			function = m[1]
			got[function] = []string{}
		}
		if m := call.FindStringSubmatch(line); m != nil && function != "" {
			got[function] = append(got[function], m[1])
		}
	}
	assert.Equal(t, want, got)
}
