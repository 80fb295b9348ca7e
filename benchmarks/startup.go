package main

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"time"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/benchmarks/ports"
	"github.com/lexer/lexer/internal/workload"
)

// A startUpJob is something that a program does before its first token.
type startUpJob struct {
	name string
	run  func() uint64
}

// startUpJobs returns them, with the unit first. Each lists its rules anew.
func startUpJobs() []startUpJob {
	list := workload.Go()
	path, err := workload.GoSource("go/scanner/scanner.go")
	check(err)
	source, err := os.ReadFile(path)
	check(err)
	file := string(source[:20_000])
	return []startUpJob{
		{"`regexp.MustCompile` of each of Go's patterns", func() (groups uint64) {
			for _, r := range list {
				groups += uint64(regexp.MustCompile(r.Pattern).NumSubexp())
			}
			return groups
		}},
		{"the README's rules", func() uint64 { return compiled(readmeRules()) }},
		{"Go", func() uint64 { return compiled(workload.Rules(list)) }},
		{"Go, and scanning a first file of 20 KB", func() (tokens uint64) {
			for s := lexer.MustCompile(workload.Rules(list)).ScanString(file); s.Next(); {
				tokens++
			}
			return tokens
		}},
		{"SQL", func() uint64 { return compiled(ports.SQL()) }},
		{"a template language, with `\\pL` in four start states", func() uint64 { return compiled(templateRules()) }},
	}
}

func compiled[K lexer.Kind](rules *lexer.Rules[K]) uint64 {
	lexer.MustCompile(rules)
	return 0
}

func readmeRules() *lexer.Rules[string] {
	return lexer.NewRules[string]().
		Skip(`\s+`).
		Literal("If", "if").
		Token("Ident", `[\pL_][\pL\d_]*`).
		Token("Int", `\d+`).
		Token("Op", `[<>=!]=?`)
}

func templateRules() *lexer.Rules[string] {
	return lexer.NewRules[string]().
		Define("name", `[\pL_][\pL\pN_]*`).
		Token("Word", `\pL+`).
		Token("Text", `[^\pL<{]+`).
		Token("Open", `</?{name}`).Push("tag").
		Literal("Begin", "{{").Push("code").
		In("tag").
		Skip(`\s+`).
		Token("Attribute", `\pL[\pL\d-]*`).
		Literal("Equals", "=").
		Literal("Quote", `"`).Push("string").
		Token("Close", `/?>`).Pop().
		In("code").
		Skip(`\s+`).
		Keywords(map[string]string{"if": "If", "else": "Else", "for": "For", "in": "In", "end": "End"}).
		Token("Name", `{name}`).
		Token("Number", `\d+(\.\d+)?`).
		Token("Operator", `[-+*/.,()|]|[<>=!]=?`).
		Literal("Quote", `"`).Push("string").
		Literal("Finish", "}}").Pop().
		In("string").
		Token("Variable", `\${name}`).
		Token("Characters", `([^"\\$]|\\.)+`).
		Literal("Quote", `"`).Pop()
}

// firstCallVariable tells this command to time one job, by its index, and do no more.
const firstCallVariable = "LEXER_FIRST_CALL"

func init() {
	job, err := strconv.Atoi(os.Getenv(firstCallVariable))
	if err != nil {
		return
	}
	run := startUpJobs()[job].run
	start := time.Now()
	run()
	fmt.Print(time.Since(start).Nanoseconds())
	os.Exit(0)
}

// firstCall returns the nanoseconds that a job takes in a new process, where no memory
// is mapped yet and no table of Unicode is built.
func firstCall(job int) float64 {
	self, err := os.Executable()
	check(err)
	times := make([]float64, *rounds)
	for i := range times {
		command := exec.Command(self)
		command.Env = append(os.Environ(), "GOMAXPROCS=1", fmt.Sprint(firstCallVariable, "=", job))
		out, err := command.Output()
		check(err)
		times[i], err = strconv.ParseFloat(string(out), 64)
		check(err)
	}
	return median(times)
}

// startUp times listing rules and compiling them.
func startUp() {
	jobs := startUpJobs()
	var contestants []contestant
	for _, job := range jobs {
		contestants = append(contestants, inProcess(job.name, 1, false, job.run))
	}
	result := race(contestants...)
	header("compiling", "ms", "÷ regexp", "ms, as the first call of a process")
	for i, job := range jobs {
		row(job.name,
			fmt.Sprintf("%.2f", nanoseconds(result.of(job.name))/1e6),
			fmt.Sprintf("%.1f×", result.ratio(jobs[0].name, job.name)),
			fmt.Sprintf("%.2f", firstCall(i)/1e6))
	}
}
