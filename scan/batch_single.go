package scan

import (
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/match"
)

// A replacement is the text that an action set for one of a single batch's Matches.
type replacement struct {
	match int
	text  string
}

// addMatch adds a match to a single batch.
func (b *batch[K]) addMatch(kind K, length int, role machine.Role) {
	b.Matches = append(b.Matches, match.Item{Code: b.ownCode(meaning[K]{kind, role}), Len: uint32(length)})
}

// addToken adds a match to a single batch. If textSet is true, its token has that text.
func (b *batch[K]) addToken(kind K, length int, role machine.Role, text string, textSet bool) {
	if textSet {
		b.texts = append(b.texts, replacement{len(b.Matches), text})
	}
	b.addMatch(kind, length, role)
}

// A meaning is what a code of a single batch stands for.
type meaning[K comparable] struct {
	kind K
	role machine.Role
}

// ownCode returns the code that stands for m in a single batch, after adding a code if m is
// new.
func (b *batch[K]) ownCode(m meaning[K]) uint16 {
	const few = 16 // the codes below this are searched one by one, and any others are in b.laterCodes
	for code := layout.Codes; code < min(len(b.ownKinds), few); code++ {
		if b.ownKinds[code] == m.kind && b.ownRoles[code] == m.role {
			return uint16(code)
		}
	}
	code, known := b.laterCodes[m]
	if known {
		return code
	}
	code = uint16(len(b.ownKinds))
	b.ownKinds = append(b.ownKinds, m.kind)
	b.ownRoles = append(b.ownRoles, m.role)
	if code == few {
		b.laterCodes = map[meaning[K]]uint16{}
	}
	if code >= few {
		b.laterCodes[m] = code
	}
	return code
}
