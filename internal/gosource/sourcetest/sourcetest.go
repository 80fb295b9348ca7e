// Package sourcetest builds and runs generated Go, for tests.
package sourcetest

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// A Case is the source of a package p, and the inputs to scan with it.
type Case struct {
	Source []byte
	Inputs []string
}

const driver = `package main

import ("encoding/gob"; "fmt"; "os"; "scratch/p")

func main() {
	var inputs [][]string
	if err := gob.NewDecoder(os.Stdin).Decode(&inputs); err != nil {
		panic(err)
	}
	results := make([][]string, len(inputs))
	for i, scan := range []func(string) string{%s} {
		for _, input := range inputs[i] {
			results[i] = append(results[i], scan(input))
		}
	}
	if err := gob.NewEncoder(os.Stdout).Encode(results); err != nil {
		panic(fmt.Sprint(err))
	}
}
`

// Run checks that each case is formatted and passes vet, and returns its result for
// each input. scan is the body of a func(input string) (result string) that may use
// the packages p and fmt. The cases can import this module only if library is set.
func Run(t *testing.T, cases []Case, scan string, library bool) (results [][]string) {
	t.Helper()
	if testing.Short() {
		t.Skip("it builds a program")
	}
	dir := t.TempDir()
	write := func(name, text string) {
		check(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
		check(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}
	var functions strings.Builder
	var inputs [][]string
	for i, c := range cases {
		formatted, err := format.Source(c.Source)
		if err != nil || !bytes.Equal(formatted, c.Source) {
			t.Errorf("case %d is not formatted: %v\n%s", i, err, c.Source)
		}
		suffix := fmt.Sprint("_case", i)
		write(fmt.Sprintf("p/case%d.go", i), rename(t, c.Source, suffix))
		fmt.Fprintf(&functions, "func(input string) (result string) {%s},\n", fromP.ReplaceAllString(scan, "${0}"+suffix))
		inputs = append(inputs, c.Inputs)
	}
	write("main.go", fmt.Sprintf(driver, &functions))
	write("go.mod", "module scratch\n\ngo 1.26.0\n")
	work := "go 1.26.0\n\nuse .\n"
	if library {
		root := command(t, "", nil, "go", "list", "-m", "-f", "{{.Dir}}")
		work += fmt.Sprintf("use %q\n", bytes.TrimSpace(root))
	}
	write("go.work", work)

	const quick = "-gcflags=scratch/...=-N -l" // to optimize would take most of the time
	command(t, dir, nil, "go", "vet", quick, "./...")
	var encoded bytes.Buffer
	check(t, gob.NewEncoder(&encoded).Encode(inputs))
	out := command(t, dir, encoded.Bytes(), "go", "run", quick, ".")
	check(t, gob.NewDecoder(bytes.NewReader(out)).Decode(&results))
	return results
}

var fromP = regexp.MustCompile(`\bp\.\w+`)

// rename adds a suffix to each name that a file declares, so that all the cases can
// share a package. That halves the time to build them.
func rename(t *testing.T, source []byte, suffix string) string {
	t.Helper()
	file, err := parser.ParseFile(token.NewFileSet(), "", source, parser.SkipObjectResolution)
	check(t, err)
	declared, members := map[string]bool{}, map[*ast.Ident]bool{}
	var names []*ast.Ident
	ast.PreorderStack(file, nil, func(n ast.Node, stack []ast.Node) bool {
		const topLevel = 2 // the file, and a declaration
		switch n := n.(type) {
		case *ast.FuncDecl:
			members[n.Name] = n.Recv != nil
			declared[n.Name.Name] = declared[n.Name.Name] || n.Recv == nil
		case *ast.TypeSpec:
			declared[n.Name.Name] = true
		case *ast.ValueSpec:
			for _, name := range n.Names {
				declared[name.Name] = declared[name.Name] || len(stack) == topLevel
			}
		case *ast.SelectorExpr:
			members[n.Sel] = true
		case *ast.Ident:
			names = append(names, n)
		}
		return true
	})
	var out strings.Builder
	written := 0
	for _, name := range names {
		if declared[name.Name] && !members[name] {
			end := int(name.End() - file.FileStart)
			out.WriteString(string(source[written:end]) + suffix)
			written = end
		}
	}
	return out.String() + string(source[written:])
}

func command(t *testing.T, dir string, stdin []byte, args ...string) []byte {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir, cmd.Stdin, cmd.Stderr = dir, bytes.NewReader(stdin), &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", args, err, &stderr)
	}
	return out
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
