package main

import (
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/lexer/lexer/gen"
	"github.com/lexer/lexer/internal/workload"
)

// The names of the direct-coded scanner.
const (
	directCoded   = "lexer gen"
	boundsChecked = "lexer gen, without -B"
)

// directScan uses a generated scanner as a program would. Unlike re2go's, it checks
// UTF-8, needs no NUL at the end, and returns each token from a call.
const directScan = `package main

import ("fmt"; "os"; "time")

func scan(text string) (sum uint64) {
	s := NewScanner(text)
	for s.Next() {
		token := s.Text()
		sum += uint64((int(s.Kind())+1)*len(token)) + uint64(token[0])
	}
	if s.Err() != nil {
		panic(s.Err())
	}
	return sum
}
`

func (b *bench) direct() {
	input, err := workload.GoText()
	check(err)
	l := flat(workload.Go())
	programs := append(b.build(l, re2go), b.buildDirect(l, directCoded, "-B"), b.buildDirect(l, boundsChecked, ""))
	result := race(slices.Concat(l.ours(input, scanString), start(programs, input))...)
	report([]string{"Go source"}, []speeds{result}, []string{directCoded, boundsChecked, re2go, scanString},
		[2]string{directCoded, re2go}, [2]string{boundsChecked, re2go})
}

// buildDirect generates the scanner for l, and builds it with the compiler's flags.
func (b *bench) buildDirect(l language, name, flags string) program {
	source, err := gen.Source(l.compile(), "main")
	check(err)
	dir, err := os.MkdirTemp(b.dir, "")
	check(err)
	check(os.WriteFile(filepath.Join(dir, "scanner.go"), source, 0o666))
	check(os.WriteFile(filepath.Join(dir, "main.go"), []byte(directScan+goDriver("string(data)")), 0o666))
	cmd := exec.Command("go", "build", "-gcflags="+flags, "-o", "scan", "scanner.go", "main.go")
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		log.Fatalf("%v: %v\n%s", cmd.Args, err, out)
	}
	return program{name, filepath.Join(dir, "scan")}
}
