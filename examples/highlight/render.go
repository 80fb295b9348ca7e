package main

import (
	"fmt"
	"html"
	"strings"
	"unicode"
)

// colours has the parameters of each style's escape sequence.
var colours = map[style]string{
	keyword: "1;35",
	call:    "34",
	number:  "36",
	quoted:  "32",
	escape:  "1;32",
	comment: "2",
	faulty:  "4;31",
}

// forTerminal colours each line by itself, so that a pager can start at any.
func forTerminal(list []span) string {
	var out strings.Builder
	for _, s := range list {
		for i, line := range strings.Split(visible(s.text), "\n") {
			if i > 0 {
				out.WriteByte('\n')
			}
			if s.style != plain && line != "" {
				line = "\x1b[" + colours[s.style] + "m" + line + "\x1b[0m"
			}
			out.WriteString(line)
		}
	}
	return out.String()
}

// The line break after <pre> is not shown, so one that starts the text is.
const head = `<!DOCTYPE html>
<meta charset="utf-8">
<title>%s</title>
<style>
body { background: #fff; color: #222 }
pre { tab-size: 4 }
.keyword { color: #8a1f8f; font-weight: bold }
.call { color: #1a4fb4 }
.number { color: #0a6c78 }
.string { color: #1d7324 }
.escape { color: #1d7324; font-weight: bold }
.comment { color: #6a6a6a; font-style: italic }
.error { color: #b3121b; background: #ffe5e5; text-decoration: underline wavy }
</style>
<pre>
`

func page(title string, list []span) string {
	var out strings.Builder
	fmt.Fprintf(&out, head, html.EscapeString(visible(title)))
	for _, s := range list {
		switch text := html.EscapeString(visible(s.text)); s.style {
		case plain:
			out.WriteString(text)
		case faulty:
			fmt.Fprintf(&out, `<span class="%s" title="%s">%s</span>`, s.style, html.EscapeString(s.fault), text)
		default:
			fmt.Fprintf(&out, `<span class="%s">%s</span>`, s.style, text)
		}
	}
	out.WriteString("</pre>\n")
	return out.String()
}

var lineBreaks = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// visible makes each line break an LF. It puts U+FFFD for invalid UTF-8, and for
// the characters that a terminal or a browser would hide or obey.
func visible(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && r != '\t' && unicode.IsControl(r) || r == '\ufeff' || unicode.Is(unicode.Bidi_Control, r) {
			return unicode.ReplacementChar
		}
		return r
	}, lineBreaks.Replace(text))
}
