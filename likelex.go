package lexer

// LikeLex makes all the rules see their input as those of a lex file do. They match
// bytes, as under [RawBytes], but a byte order mark is still heeded and columns still
// count characters. And ^ holds after LF, but not after a lone CR.
func (r *Rules[K]) LikeLex() *Rules[K] {
	r.list().Flex = true
	return r
}
