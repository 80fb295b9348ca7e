package lexfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lexer/lexer/internal/gosource"
)

// A remark is text that becomes a comment.
type remark struct {
	span
	label string // the words that introduce code, or "" for a comment
}

// collectRemarks lists the comments and the code that is not run, in order.
func (c *converter) collectRemarks() {
	const notRun = "Not run:"
	for _, place := range c.comments {
		c.remarks = append(c.remarks, remark{span: place})
	}
	for _, p := range c.outside {
		if p.decides {
			c.remarks = append(c.remarks, remark{p.span, "TODO: " + c.where(p.span) + " may decide the tokens:"})
		} else {
			c.remarks = append(c.remarks, remark{p.span, notRun})
		}
	}
	for _, e := range c.entries {
		if p, decides := e.shared().decider(); decides {
			c.remarks = append(c.remarks, remark{e.span, "TODO: " + c.where(p.span) + ":"})
			continue
		}
		for _, p := range e.shared().notRun {
			c.remarks = append(c.remarks, remark{p.span, notRun})
		}
	}
	slices.SortStableFunc(c.remarks, func(a, b remark) int { return cmp.Or(a.start-b.start, b.end-a.end) })
}

// remarksBefore returns the remarks that start before an offset, as Go comments. If
// spaced is set, it keeps the blank lines that the text had between them.
func (c *converter) remarksBefore(at int, spaced bool) string {
	var out strings.Builder
	for ; len(c.remarks) > 0 && c.remarks[0].start < at; c.remarks = c.remarks[1:] {
		m := c.remarks[0]
		inside := m.end <= c.written // the remark is inside code that has been written
		if inside && !strings.HasPrefix(m.label, "TODO") {
			continue
		}
		if spaced && (inside || c.blankLineBefore(m.start)) {
			out.WriteString("\n")
		}
		text := c.text[m.start:m.end]
		if m.label == "" {
			text = uncomment(text)
		}
		text = dedent(strings.TrimSpace(text))
		switch {
		case m.label != "" && strings.Contains(text, "\n"):
			out.WriteString(gosource.Comment(m.label + "\n\t" + strings.ReplaceAll(text, "\n", "\n\t")))
		case m.label != "":
			out.WriteString(gosource.Comment(m.label + " " + text))
		case text != "":
			out.WriteString(gosource.Comment(text))
		}
		c.written = max(c.written, m.end)
	}
	return out.String()
}

// blankLineBefore reports whether the text has a blank line between what has been
// written and an offset.
func (c *converter) blankLineBefore(at int) bool {
	gap := c.text[min(max(c.written-1, 0), at):at]
	return strings.Contains(strings.NewReplacer(" ", "", "\t", "", "%%", "").Replace(gap), "\n\n")
}

// uncomment returns a comment of C or ML without its marks.
func uncomment(text string) string {
	text = strings.TrimSpace(text)
	if rest, ok := strings.CutPrefix(text, "//"); ok {
		return rest
	}
	for _, marks := range [][2]string{{"/*", "*/"}, {"(*", "*)"}} {
		inner, opens := strings.CutPrefix(text, marks[0])
		inner, closes := strings.CutSuffix(inner, marks[1])
		if !opens || !closes {
			continue
		}
		lines := strings.Split(inner, "\n")
		for i, line := range lines {
			starred := strings.TrimLeft(line, " \t")
			if starred == "*" || strings.HasPrefix(starred, "* ") {
				lines[i] = starred[1:]
			}
		}
		return strings.Join(lines, "\n")
	}
	return text
}

// dedent removes the indentation that the lines after the first have in common.
func dedent(text string) string {
	lines := strings.Split(text, "\n")
	common := len(text)
	for _, line := range lines[1:] {
		if rest := strings.TrimLeft(line, " \t"); rest != "" {
			common = min(common, len(line)-len(rest))
		}
	}
	for i, line := range lines[1:] {
		lines[i+1] = line[min(common, len(line)):]
	}
	return strings.Join(lines, "\n")
}

// headingEnd returns where the first definition or rule starts, with the comments right
// above it. A comment that opens the file is about the whole file, and stays in the heading.
func (c *converter) headingEnd() int {
	first := len(c.text)
	if c.definitions != nil {
		first = c.definitions[0].start
	} else if c.entries != nil {
		first = c.entries[0].heads[0].start
	}
	for i, m := range slices.Backward(c.remarks) {
		if m.end > first {
			continue
		}
		gap := c.text[m.end-1 : first]
		if i == 0 || m.label != "" || strings.Count(gap, "\n") > 1 || strings.TrimSpace(gap[1:]) != "" {
			break
		}
		first = m.start
	}
	return first
}
