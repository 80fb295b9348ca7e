package main

import (
	"fmt"
	"log"
	"regexp/syntax"
	"strings"
	"unicode/utf8"
)

// The generated scanners get their fastest form. The input is in memory and
// ends with a NUL, so nothing checks bounds or refills. Actions add to the sum
// in place, with no call for each token. And a class with any character beyond
// ASCII takes every such byte, so nothing decodes or checks UTF-8.

// bytePattern translates a pattern to the syntax that flex and re2c share.
func bytePattern(pattern string) string {
	re, err := syntax.Parse(pattern, syntax.Perl)
	check(err)
	return translate(re.Simplify())
}

func translate(re *syntax.Regexp) string {
	var sub []string
	for _, s := range re.Sub {
		sub = append(sub, translate(s))
	}
	switch re.Op {
	case syntax.OpLiteral:
		for _, r := range re.Rune {
			ranges := []rune{r, r}
			if re.Flags&syntax.FoldCase != 0 && 'a' <= r|0x20 && r|0x20 <= 'z' {
				ranges = append(ranges, r^0x20, r^0x20)
			}
			sub = append(sub, byteClass(ranges))
		}
		return "(" + strings.Join(sub, "") + ")"
	case syntax.OpCharClass:
		return byteClass(re.Rune)
	case syntax.OpAnyCharNotNL:
		return byteClass([]rune{0, '\n' - 1, '\n' + 1, utf8.MaxRune})
	case syntax.OpAnyChar:
		return byteClass([]rune{0, utf8.MaxRune})
	case syntax.OpEmptyMatch:
		return `""`
	case syntax.OpCapture, syntax.OpConcat:
		return "(" + strings.Join(sub, "") + ")"
	case syntax.OpAlternate:
		return "(" + strings.Join(sub, "|") + ")"
	case syntax.OpStar, syntax.OpPlus, syntax.OpQuest:
		return "(" + sub[0] + string("*+?"[re.Op-syntax.OpStar]) + ")"
	}
	log.Fatalf("cannot translate %v", re)
	return ""
}

func byteClass(ranges []rune) string {
	class := "["
	for i := 0; i < len(ranges) && ranges[i] < utf8.RuneSelf; i += 2 {
		class += fmt.Sprintf(`\x%02x-\x%02x`, max(ranges[i], 1), min(ranges[i+1], utf8.RuneSelf-1))
	}
	if ranges[len(ranges)-1] >= utf8.RuneSelf {
		class += `\x80-\xff`
	}
	return class + "]"
}

// cDriver reads the file named by its argument, and then for each number on its
// standard input scans the file that many times, and prints the nanoseconds and the sum.
const cDriver = `
int main(int argc, char **argv) {
	FILE *f = fopen(argv[1], "rb");
	fseek(f, 0, SEEK_END);
	size_t size = ftell(f);
	rewind(f);
	char *text = calloc(size + 2, 1);
	if (fread(text, 1, size, f) != size) return 1;
	for (int passes; scanf("%d", &passes) == 1; fflush(stdout)) {
		struct timespec a, b;
		volatile uint64_t sum = 0;
		clock_gettime(CLOCK_MONOTONIC, &a);
		while (passes--) { __asm__ volatile("" ::: "memory"); sum = scan(text, size); }
		clock_gettime(CLOCK_MONOTONIC, &b);
		printf("%lld %llu\n", (b.tv_sec - a.tv_sec) * 1000000000LL + b.tv_nsec - a.tv_nsec, (unsigned long long)sum);
	}
	return 0;
}
`

const cHeaders = "#include <stdint.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include <time.h>\n"

func (l language) flexSource() string {
	var s strings.Builder
	s.WriteString("%{\n" + cHeaders + "static uint64_t sum;\n%}\n%option noyywrap never-interactive stack\n%x inner\n%%\n")
	for kind, r := range l.rules {
		fmt.Fprintf(&s, "<%s>%s {", strings.Join(r.states(), ","), bytePattern(r.Pattern))
		if !r.Skip {
			fmt.Fprintf(&s, " sum += %d * (uint64_t)yyleng + (unsigned char)yytext[0];", kind+1)
		}
		switch {
		case r.push != "":
			fmt.Fprintf(&s, " yy_push_state(%s);", r.push)
		case r.pop:
			s.WriteString(" yy_pop_state();")
		case l.toggle != nil && !r.Skip: // a parser has to see the tokens
			fmt.Fprintf(&s, " return %d;", kind+1)
		}
		s.WriteString(" }\n")
	}
	loop := "yylex();"
	if l.toggle != nil {
		loop = fmt.Sprintf("for (int kind, inside = 0; (kind = yylex());) if (kind == %d) BEGIN((inside = !inside) ? inner : INITIAL);", *l.toggle+1)
	}
	s.WriteString(`%%
static uint64_t scan(char *text, size_t size) {
	YY_BUFFER_STATE buffer = yy_scan_buffer(text, size + 2);
	sum = 0;
	BEGIN(INITIAL);
	` + loop + `
	yy_delete_buffer(buffer);
	return sum;
}` + cDriver)
	return s.String()
}

// re2cRules returns the rules of a language without states. add is the format
// of the statement that adds a token to the sum.
func (l language) re2cRules(add string) string {
	var s strings.Builder
	s.WriteString("re2c:yyfill:enable = 0;\n")
	for kind, r := range l.rules {
		action := "continue"
		if !r.Skip {
			action = fmt.Sprintf(add, kind+1) + "; continue"
		}
		fmt.Fprintf(&s, "%s { %s; }\n", bytePattern(r.Pattern), action)
	}
	return s.String() + "* { return sum; }\n"
}

func (l language) re2cSource() string {
	return cHeaders + `
static uint64_t scan(char *text, size_t size) {
	const unsigned char *YYCURSOR = (unsigned char *)text, *YYMARKER;
	uint64_t sum = 0;
	for (;;) {
		const unsigned char *start = YYCURSOR;
		/*!re2c
		re2c:define:YYCTYPE = "unsigned char";
		` + l.re2cRules("sum += %d * (uint64_t)(YYCURSOR - start) + *start") + `*/
	}
}` + cDriver
}

func (l language) re2goSource() string {
	return `package main

import ("fmt"; "os"; "time")

func scan(text string) (sum uint64) {
	cursor, marker := 0, 0
	_ = marker
	for {
		start := cursor
		/*!re2c
		re2c:define:YYCTYPE = byte;
		re2c:define:YYPEEK = "text[cursor]";
		re2c:define:YYSKIP = "cursor++";
		re2c:define:YYBACKUP = "marker = cursor";
		re2c:define:YYRESTORE = "cursor = marker";
		` + l.re2cRules("sum += uint64(%d*(cursor-start)) + uint64(text[start])") + `*/
	}
}

` + goDriver(`string(data) + "\x00"`)
}

// goDriver is cDriver for a scanner in Go. It scans the given expression of data.
func goDriver(text string) string {
	return `
func main() {
	data, _ := os.ReadFile(os.Args[1])
	text := ` + text + `
	for passes := 0; ; {
		if _, err := fmt.Scan(&passes); err != nil {
			return
		}
		sum, start := uint64(0), time.Now()
		for ; passes > 0; passes-- {
			sum = scan(text)
		}
		fmt.Println(time.Since(start).Nanoseconds(), sum)
	}
}
`
}
