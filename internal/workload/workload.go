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
	"strings"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/setting"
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
)

// Go returns the rules for Go's tokens.
func Go() []Rule { return decode(goRules) }

// JSON returns the rules for JSON's tokens.
func JSON() []Rule { return decode(jsonRules) }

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
func Engine(e setting.Engine) lexer.ScanOption {
	return func(s *setting.Scan[*lexer.ScanError, lexer.Snapshot]) { s.Engine = e }
}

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
	var files []File
	for _, dir := range []string{"encoding", "go", "net", "runtime", "text"} {
		if err != nil {
			break
		}
		err = filepath.WalkDir(filepath.Join(src, dir), func(path string, d fs.DirEntry, err error) error {
			switch {
			case err != nil:
				return err
			case d.IsDir() && d.Name() == "testdata":
				return filepath.SkipDir
			case d.IsDir() || filepath.Ext(path) != ".go":
				return nil
			}
			text, err := os.ReadFile(path)
			files = append(files, File{path, string(text)})
			return err
		})
	}
	return files, err
}

// GoText returns the files of GoFiles, joined.
func GoText() (string, error) {
	files, err := GoFiles()
	var text strings.Builder
	for _, f := range files {
		text.WriteString(f.Text)
	}
	return text.String(), err
}
