package regex

import (
	"errors"
	"regexp"
	"regexp/syntax"
	"strconv"
	"strings"
)

type byteSet [256]bool

func (s *byteSet) add(lo, hi int) {
	for c := lo; c <= hi; c++ {
		s[c] = true
	}
}

func (s *byteSet) not() *byteSet {
	for c := range s {
		s[c] = !s[c]
	}
	return s
}

func (s *byteSet) node() *Node {
	var ranges []Range
	for c, in := range s {
		if in && c > 0 && s[c-1] {
			ranges[len(ranges)-1].Hi++
		} else if in {
			ranges = append(ranges, Range{rune(c), rune(c)})
		}
	}
	return class(ranges...)
}

// addCases adds a range, and its other case if fold is set and both ends
// are letters of one case. For any other range flex takes the bytes as they are.
func (s *byteSet) addCases(lo, hi int, fold bool) {
	if s.add(lo, hi); fold && ('a' <= lo && hi <= 'z' || 'A' <= lo && hi <= 'Z') {
		s.add(lo^' ', hi^' ')
	}
}

func (p *lexParser) literal() *Node {
	var set byteSet
	if p.ML && p.accept(`\h`) {
		set.add(0x80, 0xff)
	} else {
		c := p.character()
		set.addCases(c, c, p.mode.fold)
	}
	return set.node()
}

// character reads a byte or an escape.
func (p *lexParser) character() int {
	rest := p.rest()
	if rest == "" || rest == `\` || strings.HasPrefix(rest, "\\\n") && !p.ML {
		p.fail("the pattern ends too soon")
		return 0
	}
	if rest[0] != '\\' {
		p.skip(1)
		return int(rest[0])
	}

	// A numeric escape has up to most digits, which start at rest[from].
	digits, from, most, base := "01234567", 1, 3, 8
	names, values := "abfnrtv", "\a\b\f\n\r\t\v"
	if p.ML {
		digits, base, names, values = "0123456789", 10, "bnrt", "\b\n\r\t"
	} else if rest[1] == 'x' {
		digits, from, most, base = "0123456789abcdefABCDEF", 2, 2, 16
	}
	number := rest[from:min(len(rest), from+most)]
	if number = number[:len(number)-len(strings.TrimLeft(number, digits))]; number != "" {
		c, err := strconv.ParseUint(number, base, 8)
		if err != nil {
			p.fail(`\%s is more than a byte`, number)
		}
		p.skip(from + len(number))
		return int(c)
	}
	p.skip(2)
	if base == 16 { // to flex, \x without digits is NUL
		return 0
	}
	if i := strings.IndexByte(names, rest[1]); i >= 0 {
		return int(values[i])
	}
	return int(rest[1])
}

// classes reads a class, and any classes that {-} and {+} join to it.
func (p *lexParser) classes() *Node {
	set := p.class()
	for {
		p.item()
		union := p.accept("{+}")
		if !union && !p.accept("{-}") {
			return set.node()
		}
		if p.item() != '[' {
			p.fail("{-} and {+} need a class in brackets on each side")
			return set.node()
		}
		for c, in := range p.class() {
			if in {
				set[c] = union
			}
		}
	}
}

func (p *lexParser) class() *byteSet {
	set, at := new(byteSet), p.offset()
	p.skip(1)
	negated := p.accept("^")
	for first := true; p.err == nil && (first || !p.accept("]")); first = false {
		switch c := p.peek(); {
		case c == endOfText || c == '\n' && !p.ML:
			p.failAt(at, errors.New("missing closing ]"))
		case !p.ML && p.namedClass(set):
		case p.ML && p.accept(`\h`):
			set.add(0x80, 0xff)
		default:
			lo := p.character()
			hi := lo
			if rest := p.rest(); len(rest) > 1 && rest[0] == '-' && rest[1] != ']' && rest[1] != '\n' {
				p.skip(1)
				if hi = p.character(); hi < lo {
					p.fail("the range %q-%q is backwards", rune(lo), rune(hi))
				}
			}
			set.addCases(lo, hi, p.mode.fold)
		}
	}
	if negated {
		return set.not()
	}
	return set
}

var classExpression = regexp.MustCompile(`^\[:\^?[A-Za-z]+:\]`)

// namedClass reads a class such as [:alpha:] into set, if one is next.
func (p *lexParser) namedClass(set *byteSet) bool {
	item := classExpression.FindString(p.rest())
	if item == "" {
		return false
	}
	name := strings.ToLower(item[2 : len(item)-2])
	switch {
	case p.mode.fold && (name == "upper" || name == "lower"):
		name = "alpha"
	case p.mode.fold && (name == "^upper" || name == "^lower"):
		p.fail("%s has no meaning where case is ignored", item)
	}
	re, err := syntax.Parse("[[:"+name+":]]", syntax.Perl)
	if err != nil || re.Op != syntax.OpCharClass {
		p.fail("unknown class %s", item)
		return true
	}
	for i := 0; i < len(re.Rune); i += 2 {
		set.add(int(re.Rune[i]), int(min(re.Rune[i+1], 0xff)))
	}
	p.skip(len(item))
	return true
}
