package gosource

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// Kinds collects the kinds that a file uses, and declares the type Kind for them.
// The file must import fmt for those declarations.
type Kinds struct {
	// Chars says that a byte may be a kind, with its own value, as in yacc.
	Chars bool

	list       []kind
	identifier map[kind]string
	taken      map[string]bool
}

type kind struct {
	name  string
	value string // or "", to take the next number
}

// NewKinds returns an empty set, whose constants will avoid the given names.
func NewKinds(reserved ...string) *Kinds {
	k := &Kinds{identifier: map[kind]string{}, taken: map[string]bool{"Kind": true}}
	for _, name := range reserved {
		k.taken[name] = true
	}
	return k
}

// Named returns the Go expression for the kind that prints as name.
func (k *Kinds) Named(name string) string {
	text, err := strconv.Unquote(name)
	if err == nil && len(text) == 1 && name == CharName(text[0]) {
		k.Chars = true
		return name
	}
	return k.add(kind{name: name})
}

// Numbered is like Named, for a kind that has a value already. Either all of a
// set's kinds have a value, or none has.
func (k *Kinds) Numbered(name, value string) string { return k.add(kind{name, value}) }

func (k *Kinds) add(key kind) string {
	if k.identifier[key] == "" {
		base := exported(key.name)
		identifier := base
		for n := 2; k.taken[identifier]; n++ {
			identifier = base + "_" + strconv.Itoa(n)
		}
		k.identifier[key], k.taken[identifier] = identifier, true
		k.list = append(k.list, key)
	}
	return k.identifier[key]
}

var (
	qualifier = regexp.MustCompile(`^(\w+::)+\b`)
	notInName = regexp.MustCompile(`[^\pL\p{Nd}_]`)
)

// exported makes an exported identifier of any name.
func exported(name string) string {
	name = qualifier.ReplaceAllString(name, "")
	if rest, negative := strings.CutPrefix(name, "-"); negative && rest != "" {
		name = "Minus" + rest
	}
	if len(name) > 2 && name[0] == '\'' {
		name = "Char" + strings.TrimPrefix(name[1:len(name)-1], `\`)
	}
	letters := []rune(notInName.ReplaceAllStringFunc(name, func(s string) string { return fmt.Sprintf("%X", s) }))
	if len(letters) == 0 || !unicode.IsUpper(unicode.ToUpper(letters[0])) {
		return "Kind" + string(letters)
	}
	letters[0] = unicode.ToUpper(letters[0])
	return string(letters)
}

// Declarations returns the type, its constants and its String method.
func (k *Kinds) Declarations(underlying string) string {
	var constants, cases strings.Builder
	for i, key := range k.list {
		identifier := k.identifier[key]
		switch {
		case key.value != "":
			fmt.Fprintf(&constants, "%s Kind = %s\n", identifier, key.value)
		case i == 0:
			fmt.Fprintf(&constants, "%s Kind = iota + 256\n", identifier)
		default:
			fmt.Fprintln(&constants, identifier)
		}
		fmt.Fprintf(&cases, "case %s:\nreturn %s\n", identifier, String(key.name))
	}

	var out strings.Builder
	out.WriteString("// A Kind is a kind of token.")
	if k.Chars {
		out.WriteString(" One below 256 stands for that byte, such as '+'.")
	}
	fmt.Fprintf(&out, "\ntype Kind %s\n\n", underlying)
	if k.list != nil {
		fmt.Fprintf(&out, "// The kinds of token.\nconst (\n%s)\n\n", &constants)
	}
	out.WriteString("// String returns the name that the rules give the kind.\nfunc (k Kind) String() string {\n")
	if k.list != nil {
		fmt.Fprintf(&out, "switch k {\n%s}\n", &cases)
	}
	if k.Chars {
		out.WriteString("if 0 <= k && k < 128 {\nreturn fmt.Sprintf(\"%q\", rune(k))\n}\n")
		out.WriteString("if 0 <= k && k < 256 {\nreturn fmt.Sprintf(`'\\x%02x'`, int(k))\n}\n")
	}
	fmt.Fprintf(&out, "return fmt.Sprintf(\"Kind(%%d)\", %s(k))\n}\n", underlying)
	return out.String()
}
