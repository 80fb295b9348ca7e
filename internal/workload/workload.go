// Package workload holds the rules and inputs that tests and benchmarks share.
package workload

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/probe"
)

// A Rule is a named pattern. Its kind is its index in its list.
type Rule struct {
	Name    string
	Pattern string `json:"re"`
	Skip    bool
}

var (
	//go:embed go.json
	goRules []byte
	//go:embed json.json
	jsonRules []byte
	//go:embed python.json
	pythonRules []byte
	//go:embed c.json
	cRules []byte
)

// Go returns the rules for Go's tokens.
func Go() []Rule { return decode(goRules) }

// JSON returns the rules for JSON's tokens.
func JSON() []Rule { return decode(jsonRules) }

// Python returns the rules for Python's tokens, without a layout.
func Python() []Rule { return decode(pythonRules) }

// C returns the rules for C's tokens, before preprocessing.
func C() []Rule { return decode(cRules) }

// Kinds returns the kinds of the named rules of a list.
func Kinds(list []Rule, names ...string) (kinds []int) {
	for _, name := range names {
		kinds = append(kinds, slices.IndexFunc(list, func(r Rule) bool { return r.Name == name }))
	}
	return kinds
}

func decode(data []byte) (rules []Rule) {
	if err := json.Unmarshal(data, &rules); err != nil {
		panic(err)
	}
	return rules
}

// Rules converts a list.
func Rules(list []Rule) *lexer.Rules[int] {
	rules := lexer.NewRules[int]()
	for i, r := range list {
		if r.Skip {
			rules.Skip(r.Pattern)
		} else {
			rules.Token(i, r.Pattern)
		}
	}
	return rules
}

// Engine returns an option that forces the scanner's choice of engine.
func Engine(e probe.Engine) lexer.ScanOption {
	return lexer.WithData(&e)
}

// CountSteps returns an option that adds to steps the bytes that the DFA is run over.
func CountSteps(steps *int) lexer.ScanOption { return lexer.WithData((*probe.Steps)(steps)) }

// GoSource returns the path of a file or directory in the Go distribution's src.
func GoSource(name string) (string, error) {
	out, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return "", fmt.Errorf("go env GOROOT: %w", err)
	}
	return filepath.Join(strings.TrimSpace(string(out)), "src", name), nil
}

// A File is a path and its contents.
type File struct{ Path, Text string }

// GoFiles returns the Go source corpus: every .go file outside testdata in five
// trees of the standard library.
func GoFiles() ([]File, error) {
	src, err := GoSource("")
	if err != nil {
		return nil, err
	}
	var dirs []string
	for _, dir := range []string{"encoding", "go", "net", "runtime", "text"} {
		dirs = append(dirs, filepath.Join(src, dir))
	}
	return Files(".go", []string{"testdata"}, dirs...)
}

// Files returns the files under dirs that have the extension, but for links and for
// those in a directory with one of the names in leaveOut.
func Files(extension string, leaveOut []string, dirs ...string) (files []File, err error) {
	for _, dir := range dirs {
		err = filepath.WalkDir(dir, func(path string, d fs.DirEntry, err error) error {
			switch {
			case err != nil:
				return err
			case d.IsDir() && slices.Contains(leaveOut, d.Name()):
				return filepath.SkipDir
			case !d.Type().IsRegular() || filepath.Ext(path) != extension:
				return nil
			}
			text, err := os.ReadFile(path)
			files = append(files, File{path, string(text)})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

// Join returns the texts of files as one.
func Join(files []File) string {
	var text strings.Builder
	for _, f := range files {
		text.WriteString(f.Text)
	}
	return text.String()
}

// GoText returns the files of GoFiles, joined.
func GoText() (string, error) {
	files, err := GoFiles()
	return Join(files), err
}
