package lexfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/lexer/lexer/internal/spec"
	"github.com/lexer/lexer/lexfile/internal/ccode"
)

var (
	flexName  = regexp.MustCompile(`^[A-Za-z_][\w-]*`)
	directive = regexp.MustCompile(`^[A-Za-z]+`)
	option    = regexp.MustCompile(`^[\w+-]+`)
	value     = regexp.MustCompile(`^[ \t]*=[ \t]*("[^"\n]*"|[^\s"]+)`)
	reference = regexp.MustCompile(`^\{[A-Za-z_][\w-]*\}`)
	endOfFile = regexp.MustCompile(`^(?i)<<EOF>>`)
	block     = regexp.MustCompile(`^%\{(?:(.*?)%\}|((?s:.)*?)\n[ \t]*%\}.*)`)
)

// aboutC lists the options that concern only the C that flex writes.
var aboutC = strings.Fields(`7bit 8bit align always-interactive ansi-definitions ansi-prototypes array backup batch
	bison-bridge bison-locations c++ debug ecs extra-type fast full header header-file input interactive line main
	meta-ecs never-interactive outfile perf-report pointer read reentrant reject stack stdinit stdout
	tables-file tables-verify trace unistd unput verbose warn yy_pop_state yy_push_state yy_scan_buffer yy_scan_bytes
	yy_scan_string yy_top_state yyalloc yyclass yyfree yylineno yymore yyrealloc yywrap`)

func (r *reader) readFlex() {
	r.echoes, r.prefix = true, "yy"
	for !r.accept("%%") && r.err == nil {
		r.definition()
	}
	r.restAsComment()
	r.flexRules()
	r.rulesEnd = r.at
	if r.accept("%%") {
		r.addBlock(r.at, len(r.text))
	}
}

// definition reads one item of the first section.
func (r *reader) definition() {
	switch start := r.at; {
	case r.rest() == "":
		r.unexpected("%% and then the rules")
	case r.passCode():
	case r.accept("%top"):
		if r.skip(" \t"); !strings.HasPrefix(r.rest(), "{") {
			r.unexpected("{")
		}
		start = r.at
		r.cAction()
		r.addBlock(start, r.at)
	case r.accept("%"):
		r.directive()
	case r.accept("#line"):
		r.restOfLine()
	default:
		name := r.match(flexName)
		if r.skip(" \t"); name == "" {
			r.at = start
			r.unexpected("a name and its definition, a % directive, or %%")
		}
		text := r.restOfLine()
		if _, again := r.patterns.Definitions[name]; again {
			r.failAt(start, "%s is defined twice", name)
		} else if text == "" {
			r.failAt(start, "%s has no definition", name)
		}
		r.define(name, text, start)
	}
}

// passCode passes over a blank line, a comment, a %{ block or indented code, and
// reports whether it found any of these.
func (r *reader) passCode() bool {
	indented := r.skip(" \t")
	switch start := r.at; {
	case r.accept("\n"):
	case strings.HasPrefix(r.rest(), "%{"):
		if m := block.FindStringSubmatchIndex(r.rest()); m != nil {
			r.addBlock(start+2, start+max(m[3], m[5]))
			r.at += m[1]
		} else {
			r.failAt(start, "no %%} closes this")
		}
	case r.accept("//"):
		r.restOfLine()
		r.comment(start)
	case r.accept("/*"):
		r.through("*/", start)
		r.comment(start)
	case indented:
		r.restOfLine()
		r.addBlock(start, r.at)
	default:
		return false
	}
	return true
}

func (r *reader) directive() {
	start := r.at - 1
	switch word := strings.ToLower(r.match(directive)); {
	case word == "option":
		for r.skip(" \t"); r.rest() != "" && !r.accept("\n"); r.skip(" \t") {
			r.option()
		}
	case strings.HasPrefix(word, "s") || strings.HasPrefix(word, "x"): // such as %s, %start and %x
		for r.skip(" \t"); r.rest() != "" && !r.accept("\n") && !strings.HasPrefix(r.rest(), "/*"); r.skip(" \t") {
			name := r.match(flexName)
			if name == "" {
				r.unexpected("the name of a start condition")
			}
			r.declare(name, word[0] == 's')
		}
	case word == "array" || word == "pointer" || len(word) == 1 && strings.Contains("aeknopcr", word): // lex's table sizes
		r.restOfLine()
	default:
		r.failAt(start, "unknown directive %%%s", word)
	}
}

func (r *reader) option() {
	start := r.at
	name := r.match(option)
	if name == "" {
		r.unexpected("an option")
	}
	setting := strings.Trim(r.match(value), " \t=\"")
	name = strings.ToLower(name)
	off := false
	for strings.HasPrefix(name, "no") {
		name, off = name[len("no"):], !off
	}
	switch name {
	case "case-insensitive", "caseless":
		r.patterns.Fold = !off
	case "case-sensitive", "caseful":
		r.patterns.Fold = off
	case "prefix":
		r.prefix = setting
	case "default":
		r.echoes = !off
	case "posix", "posix-compat":
		r.patterns.POSIX = !off
	case "lex-compat":
		r.patterns.POSIX, r.patterns.Bare = !off, !off
	default:
		if !strings.HasPrefix(name, "yyget_") && !strings.HasPrefix(name, "yyset_") && !slices.Contains(aboutC, name) {
			r.failAt(start, "unknown option %q", r.text[start:r.at])
		}
	}
}

// flexRules reads the second section.
func (r *reader) flexRules() {
	type openScope struct {
		at     int
		states []string // the scope's own states, and the states of the scopes around it
	}
	scopes := []openScope{{}}
	var waiting []head // the rules whose action is |, until a rule with code comes
	waitingAt := 0

	r.prologue.start = r.at
	for r.passCode() {
		// Indented text is code only before the first rule.
	}
	r.prologue.end = r.at
	for r.rest() != "" && !strings.HasPrefix(r.rest(), "%%") {
		r.skip(" \t")
		start, states := r.at, scopes[len(scopes)-1].states
		if r.passCode() || r.rest() == "" {
			continue
		}
		if len(scopes) > 1 && r.accept("}") {
			scopes = scopes[:len(scopes)-1]
			continue
		}
		if !endOfFile.MatchString(r.rest()) && r.accept("<") {
			states = slices.Compact(slices.Sorted(slices.Values(slices.Concat(states, r.stateList(flexName)))))
			if r.skip(" \t\n"); !reference.MatchString(r.rest()) && r.accept("{") {
				scopes = append(scopes, openScope{start, states})
				continue
			}
		}

		h := head{span: span{start: start}, states: states}
		h.rule = specRule{Form: spec.EOF, Text: "<<EOF>>", Where: r.position(r.at).String()}
		if r.match(endOfFile) == "" {
			h.rule = r.pattern()
		}
		if h.states == nil {
			if h.states = r.inclusive; h.rule.Form == spec.EOF {
				h.states = r.states
			}
		}
		r.skip(" \t")
		start = r.at
		if r.accept("|") {
			r.afterBar()
			h.end = r.at
			waiting, waitingAt = append(waiting, h), start
			continue
		}
		words := r.cAction()
		r.addHeads(append(waiting, h), start, words)
		waiting = nil
	}
	if len(scopes) > 1 {
		r.failAt(scopes[len(scopes)-1].at, "no } closes this")
	}
	if waiting != nil { // the next rule is flex's default rule
		code := "ECHO;"
		if !r.echoes {
			code = `YY_FATAL_ERROR("flex scanner jammed");`
		}
		r.addHeads(waiting, waitingAt, ccode.Place(code, waitingAt, waitingAt+len("|")))
	}
}

// afterBar passes over what follows the action |. Flex ignores the rest of the
// line, whatever it is.
func (r *reader) afterBar() {
	r.skip(" \t")
	start := r.at
	if r.accept("/*") && strings.Contains(r.through("*/", start), "\n") {
		r.comment(start)
		return
	}
	r.at = start
	r.restAsComment()
}

// restAsComment passes over the rest of a line that flex ignores.
func (r *reader) restAsComment() {
	start := r.at
	r.restOfLine()
	if strings.TrimSpace(r.text[start:r.at]) != "" {
		r.comment(start)
	}
}
