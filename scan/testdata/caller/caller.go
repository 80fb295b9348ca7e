// Package caller uses a Scanner as a parser does. TestInlining reads its assembly.
package caller

import "github.com/lexer/lexer"

type kind int

func Next(s *lexer.Scanner[kind]) bool { return s.Next() }

func Token(s *lexer.Scanner[kind]) lexer.Token[kind] { return s.Token() }

func Peek(s *lexer.Scanner[kind]) (lexer.Token[kind], bool) { return s.Peek(1) }

func Accept(s *lexer.Scanner[kind]) bool { return s.Accept(1) }

func Expect(s *lexer.Scanner[kind]) (lexer.Token[kind], error) { return s.Expect(1) }

func Mark(s *lexer.Scanner[kind]) lexer.Mark[kind] { return s.Mark() }
