package main

import (
	"bufio"
	"fmt"
	"go/scanner"
	"go/token"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	participle "github.com/alecthomas/participle/v2/lexer"
	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/json"
)

// The names of the peers.
const (
	flex           = "flex -Cf"
	re2c           = "re2c -b"
	re2go          = "re2go"
	goScanner      = "go/scanner"
	bareGoScanner  = "go/scanner, no semicolons"
	participleName = "participle"
	tdewolff       = "tdewolff/parse"
)

// A program is a generated scanner, built.
type program struct{ name, path string }

// build generates and compiles a scanner for l with each of the named tools.
func (b *bench) build(l language, tools ...string) (programs []program) {
	for _, tool := range tools {
		dir, err := os.MkdirTemp(b.dir, "")
		check(err)
		source, steps := "", [][]string{nil, {"cc", "-O2", "-o", "scan", "scan.c"}}
		switch tool {
		case flex:
			source, steps[0] = l.flexSource(), []string{"flex", "-Cf", "-8", "-o", "scan.c", "rules"}
			if len(l.rules) > 500 {
				steps[0][1] = "-Cfa" // without -Ca, flex refuses so many NFA states
			}
		case re2c:
			source, steps[0] = l.re2cSource(), []string{"re2c", "-b", "-o", "scan.c", "rules"}
		case re2go:
			source = l.re2goSource()
			steps = [][]string{{"re2go", "-o", "scan.go", "rules"}, {"go", "build", "-gcflags=-B", "-o", "scan", "scan.go"}}
		}
		check(os.WriteFile(filepath.Join(dir, "rules"), []byte(source), 0o666))
		for _, step := range steps {
			cmd := exec.Command(step[0], step[1:]...)
			cmd.Dir = dir
			if out, err := cmd.CombinedOutput(); err != nil {
				log.Fatalf("%v: %v\n%s", step, err, out)
			}
		}
		programs = append(programs, program{tool, filepath.Join(dir, "scan")})
	}
	return programs
}

// start runs each program on input. It times itself, and is idle between turns.
func start(programs []program, input string) (list []contestant) {
	for _, p := range programs {
		check(os.WriteFile(p.path+".input", []byte(input), 0o666))
		cmd := exec.Command(p.path, p.path+".input")
		orders, err := cmd.StdinPipe()
		check(err)
		out, err := cmd.StdoutPipe()
		check(err)
		check(cmd.Start())
		answers := bufio.NewReader(out)
		list = append(list, contestant{
			name: p.name, bytes: len(input), checked: true,
			run: func(passes int) (took time.Duration, sum uint64) {
				fmt.Fprintln(orders, passes)
				_, err := fmt.Fscanln(answers, &took, &sum)
				check(err)
				return took, sum
			},
			stop: func() {
				check(orders.Close())
				check(cmd.Wait())
			},
		})
	}
	return list
}

// scanGo runs go/scanner, and asks for no lines or columns.
func scanGo(input []byte) uint64 { return scanGoIn(scanner.ScanComments, input) }

// noSemicolons is the mode of go/scanner that inserts none. Its name there is not exported,
// so sameMatchesAsGoScanner checks that it has this effect.
const noSemicolons = scanner.ScanComments | 1<<1

func scanBareGo(input []byte) uint64 { return scanGoIn(noSemicolons, input) }

func scanGoIn(mode scanner.Mode, input []byte) (sum uint64) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(input)), input, nil, mode)
	for _, kind, text := s.Scan(); kind != token.EOF; _, kind, text = s.Scan() {
		sum += uint64(kind) * uint64(len(text))
	}
	return sum
}

func goScannerOn(input string) contestant {
	data := []byte(input)
	return inProcess(goScanner, len(data), false, func() uint64 { return scanGo(data) })
}

// participleOn scans only the first 200 kB, to save time. Participle takes the
// first rule that matches, not the longest, so its tokens are not quite ours.
func participleOn(l language, input string) contestant {
	var rules []participle.SimpleRule
	for i, r := range l.rules {
		name := "Rule" + strconv.Itoa(i)
		if r.Skip {
			name = "skip" + name
		}
		rules = append(rules, participle.SimpleRule{Name: name, Pattern: r.Pattern})
	}
	rules = append(rules, participle.SimpleRule{Name: "Other", Pattern: `(?s:.)`})
	def, input := participle.MustSimple(rules), input[:min(len(input), 200_000)]
	return inProcess(participleName, len(input), false, func() (sum uint64) {
		s, err := def.LexString("", input)
		for t := (participle.Token{}); err == nil && !t.EOF(); t, err = s.Next() {
			sum += uint64(len(t.Value))
		}
		check(err)
		return sum
	})
}

func tdewolffOn(input string) contestant {
	data := slices.Grow([]byte(input), 1) // room for its sentinel spares it a copy
	return inProcess(tdewolff, len(data), false, func() (sum uint64) {
		p := json.NewParser(parse.NewInputBytes(data))
		for kind, text := p.Next(); kind != json.ErrorGrammar; kind, text = p.Next() {
			sum += uint64(kind) * uint64(len(text))
		}
		if p.Err() != io.EOF {
			check(p.Err())
		}
		return sum
	})
}
