package spec

import (
	"fmt"
	"strconv"
	"strings"
)

// A Label identifies a rule, or something else, in a message.
type Label struct {
	Number  int // 0 if it is not a rule
	Name    string
	Pattern string
	Where   string
	Call    Call
	Vague   bool // see Rule
}

// Telling returns l with its pattern for a name, if its own name is vague.
func (l Label) Telling() Label {
	if l.Vague {
		const longest = 40
		text, _, cut := strings.Cut(l.Pattern, "\n")
		if cut || len(text) > longest {
			text = text[:min(len(text), longest)] + "..."
		}
		l.Name = "`" + strings.ToValidUTF8(text, "\ufffd") + "`"
	}
	return l
}

// Short returns the number and the name, as in "rule 7 (Number)".
func (l Label) Short() string {
	if l.Number == 0 {
		return l.Name
	}
	return fmt.Sprintf("rule %d (%s)", l.Number, l.Name)
}

// Located returns what Short does, after the rule's position in its file if it came from a
// file.
func (l Label) Located() string {
	if l.Where == "" {
		return l.Short()
	}
	return l.Where + ": " + l.Short()
}

// A Fault is one reason why rules do not compile. Package lexer turns it into a
// CompileError.
type Fault struct {
	Label
	Offset int // in Pattern, or -1
	Err    error
}

// Label returns what identifies r in a message.
func (r *Rule[K, A]) Label() Label {
	l := Label{r.Number, r.Name, r.Text, r.Where, r.Call, r.Vague}
	switch {
	case r.Form == Include:
		return Label{Name: fmt.Sprintf("Include(%q)", r.Text), Call: r.Call}
	case l.Name != "":
	case r.Skip:
		l.Name = "Skip"
	default:
		l.Name = fmt.Sprint(r.Kind)
	}
	return l
}

// Label returns what identifies d in a message.
func (d Definition) Label() Label {
	return Label{Name: "definition " + strconv.Quote(d.Name), Pattern: d.Pattern, Call: d.Call}
}

// Label returns what identifies c in a message.
func (c Class) Label() Label { return Label{Name: "class " + strconv.Quote(c.Name), Call: c.Call} }
