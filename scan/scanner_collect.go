package scan

import "github.com/lexer/lexer/scan/internal/source"

// Collect returns the remaining tokens. With an error, it returns those that
// came before it.
func (s *Scanner[K]) Collect() ([]Token[K], error) {
	const few = 256
	var tokens []Token[K]
	for len(tokens) < few && s.Next() {
		tokens = append(tokens, s.Token())
	}
	if len(tokens) < few {
		return tokens, s.Err()
	}

	// Growing one slice would allocate five times its final size. So the rest wait
	// in a smaller form until their number is known.
	var rest tokenList[K]
	for s.Next() {
		rest.add(s.Token())
	}
	all := append(make([]Token[K], 0, len(tokens)+rest.count), tokens...)
	return rest.appendTo(all), s.Err()
}

// A tokenList holds tokens in half their size, in pieces that are never copied.
type tokenList[K comparable] struct {
	pieces [][]packed[K]
	whole  [][]Token[K]  // the tokens that a packed cannot describe, in pieces too
	chunk  *source.Chunk // of the last whole token
	count  int
}

// A packed is a token that lies in the same chunk as the last whole token before it. With a
// length of 0 it stands for the next whole token.
type packed[K comparable] struct {
	kind          K
	start, length uint32
}

func (l *tokenList[K]) add(t Token[K]) {
	l.count++
	if x := t.extent(); x.Start < x.End && x.Chunk.Anchor() == t.anchor && x.Chunk == l.chunk {
		l.pieces = appendPiece(l.pieces, packed[K]{t.Kind, x.Start, x.End - x.Start})
		return
	}
	l.pieces, l.whole = appendPiece(l.pieces, packed[K]{}), appendPiece(l.whole, t)
	l.chunk = t.extent().Chunk
}

func appendPiece[T any](pieces [][]T, item T) [][]T {
	const longest = 4096
	last := len(pieces) - 1
	if last < 0 || len(pieces[last]) == cap(pieces[last]) {
		pieces = append(pieces, make([]T, 0, min(16<<min(len(pieces), 8), longest)))
		last++
	}
	pieces[last] = append(pieces[last], item)
	return pieces
}

func (l *tokenList[K]) appendTo(tokens []Token[K]) []Token[K] {
	var chunk *source.Chunk
	for _, piece := range l.pieces {
		for _, p := range piece {
			if p.length > 0 {
				tokens = append(tokens, tokenAt(p.kind, chunk.Extent(int(p.start), int(p.start+p.length))))
				continue
			}
			if len(l.whole[0]) == 0 {
				l.whole = l.whole[1:]
			}
			whole := l.whole[0][0]
			tokens, chunk, l.whole[0] = append(tokens, whole), whole.extent().Chunk, l.whole[0][1:]
		}
	}
	return tokens
}
