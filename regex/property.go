package regex

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
)

// DefineClass makes \p{name} the characters of tables, and \P{name} all others,
// in place of any class that has the name. Call it before parsing.
func (p *Parser) DefineClass(name string, tables ...*unicode.RangeTable) error {
	const rangeCost, rangeSteps = 32, 32
	p.ready()
	p.classes[name] = nil // after a fault here, a use of the name is not a second fault
	if len(tables) == 0 {
		return errors.New("it has no table")
	}
	var ranges []Range
	for _, table := range tables {
		more, err := tableRanges(table)
		if err == nil {
			err = p.budget.Spend(len(more)*rangeCost, len(more)*rangeSteps)
		}
		if err != nil {
			return err
		}
		ranges = append(ranges, more...)
	}
	p.classes[name] = normalize(ranges)
	return nil
}

// tableRanges returns the characters of a table, which need not be sorted.
func tableRanges(table *unicode.RangeTable) ([]Range, error) {
	if table == nil {
		return nil, errors.New("a table is nil")
	}
	var rows []unicode.Range32
	for _, r := range table.R16 {
		rows = append(rows, unicode.Range32{Lo: uint32(r.Lo), Hi: uint32(r.Hi), Stride: uint32(r.Stride)})
	}
	var ranges []Range
	for _, r := range append(rows, table.R32...) {
		switch {
		case r.Lo > r.Hi || r.Hi > unicode.MaxRune:
			return nil, fmt.Errorf("%U to %U is no range of characters", r.Lo, r.Hi)
		case r.Stride == 0:
			return nil, fmt.Errorf("the range %U to %U has a Stride of 0: for every character, make it 1", r.Lo, r.Hi)
		case r.Stride == 1:
			ranges = append(ranges, Range{rune(r.Lo), rune(r.Hi)})
		default:
			for c := int64(r.Lo); c <= int64(r.Hi); c += int64(r.Stride) {
				ranges = append(ranges, Range{rune(c), rune(c)})
			}
		}
		if len(ranges) > 2*unicode.MaxRune { // rows that overlap
			ranges = normalize(ranges)
		}
	}
	return ranges, nil
}

// named returns the characters of \p{name}, if it is defined, or is a property
// that regexp/syntax lacks.
func (p *Parser) named(name string) (set []Range, ok bool) {
	set, ok = p.classes[name]
	if ok || len(name) <= len("Lu") { // a name of one or two letters is a general category, which regexp/syntax knows
		return set, ok
	}
	set = property(looseName(name))
	if set != nil {
		p.classes[name] = set
	}
	return set, set != nil
}

// looseName returns name without what Unicode ignores in the name of a property:
// case, blanks, hyphens and underscores.
func looseName(name string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == ' ' || r == '-' || r == '_':
			return -1
		case 'A' <= r && r <= 'Z':
			return r ^ asciiCase
		}
		return r
	}, name)
}

// property returns the characters that have a property, or nil. It derives what
// package unicode has no table for, as UAX #31 and UAX #44 define it.
func property(loose string) []Range {
	switch loose {
	case "alphabetic":
		return characters(unicode.L, unicode.Nl, unicode.Other_Alphabetic, unicode.Other_Lowercase, unicode.Other_Uppercase)
	case "idstart":
		return identifier()
	case "idcontinue":
		return identifier(unicode.Mn, unicode.Mc, unicode.Nd, unicode.Pc, unicode.Other_ID_Continue)
	case "xidstart":
		return subtract(property("idstart"), characters(notXID, notXIDStart))
	case "xidcontinue":
		return subtract(property("idcontinue"), characters(notXID))
	}
	for name, table := range unicode.Properties {
		if spells(loose, name) {
			return characters(table)
		}
	}
	// Package regexp/syntax misses the scripts whose names have several words.
	for name, table := range unicode.Scripts {
		if spells(loose, name) && strings.ContainsFunc(name[1:], unicode.IsUpper) {
			return characters(table)
		}
	}
	return nil
}

// spells reports whether loose is the looseName of name.
func spells(loose, name string) bool {
	return loose != "" && loose[0] == name[0]|asciiCase && loose == looseName(name)
}

// identifier returns the characters of ID_Start and of more, without those that UAX #31
// keeps out of identifiers.
func identifier(more ...*unicode.RangeTable) []Range {
	allowed := characters(append(more, unicode.L, unicode.Nl, unicode.Other_ID_Start)...)
	return subtract(allowed, characters(unicode.Pattern_Syntax, unicode.Pattern_White_Space))
}

// The XID properties leave out the characters that NFKC turns into something that
// is not an identifier, or does not start one.
var (
	notXID = &unicode.RangeTable{R16: []unicode.Range16{
		{Lo: 0x037a, Hi: 0x037a, Stride: 1},
		{Lo: 0x309b, Hi: 0x309c, Stride: 1},
		{Lo: 0xfc5e, Hi: 0xfc63, Stride: 1},
		{Lo: 0xfdfa, Hi: 0xfdfb, Stride: 1},
		{Lo: 0xfe70, Hi: 0xfe7e, Stride: 2},
	}}
	notXIDStart = &unicode.RangeTable{R16: []unicode.Range16{
		{Lo: 0x0e33, Hi: 0x0e33, Stride: 1},
		{Lo: 0x0eb3, Hi: 0x0eb3, Stride: 1},
		{Lo: 0xff9e, Hi: 0xff9f, Stride: 1},
	}}
)

// characters returns the union of tables that are known to be sound.
func characters(tables ...*unicode.RangeTable) []Range {
	var ranges []Range
	for _, table := range tables {
		more, _ := tableRanges(table)
		ranges = append(ranges, more...)
	}
	return normalize(ranges)
}
