package lexer

import (
	"cmp"

	"golang.org/x/text/encoding"

	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan"
)

// A CompileOption configures [Compile].
type CompileOption func(*compileSettings)

type compileSettings struct {
	raw    bool
	budget limit.Budget
}

func newCompileSettings(size int, options []CompileOption) *compileSettings {
	settings := &compileSettings{budget: limit.Default(size)}
	for _, set := range options {
		if set != nil {
			set(settings)
		}
	}
	return settings
}

// RawBytes makes the rules match bytes instead of characters, for binary input.
// In a pattern, \xff is that byte and . is any byte but LF. No input is decoded,
// no byte order mark is skipped, and columns count bytes.
func RawBytes() CompileOption { return func(s *compileSettings) { s.raw = true } }

// MaxCompileMemory limits the memory that Compile may use, as it estimates it.
// The default is 200 MiB and 2 KiB for each byte of the patterns, up to 1 GiB.
func MaxCompileMemory(bytes int64) CompileOption {
	return func(s *compileSettings) { s.budget.Memory = bytes }
}

// MaxCompileWork limits the steps that Compile may take, each of a few
// nanoseconds. The default is 150 million and 1,500 for each byte of the
// patterns, up to 750 million.
func MaxCompileWork(steps int64) CompileOption {
	return func(s *compileSettings) { s.budget.Work = steps }
}

// A ScanOption configures one call of [Lexer.Scan] or [Lexer.ScanString].
type ScanOption = scan.Option

type scanSettings = setting.Scan[*ScanError, Snapshot]

// Filename sets the name that positions carry.
func Filename(name string) ScanOption { return func(s *scanSettings) { s.Filename = name } }

// Encoding decodes the input from an encoding of golang.org/x/text, unless it
// starts with the byte order mark of UTF-8 or UTF-16. Tokens and offsets are
// those of the decoded text.
func Encoding(e encoding.Encoding) ScanOption { return func(s *scanSettings) { s.Encoding = e } }

// StrictUTF8 ends the scan with [ErrInvalidUTF8] at the first invalid byte of
// UTF-8 input. Without it, such a byte matches as U+FFFD does, and stays as it
// is in the token's text.
func StrictUTF8() ScanOption { return func(s *scanSettings) { s.Strict = true } }

// OnlyUTF8 accepts UTF-8 alone, as TOML and JSON demand. It is StrictUTF8, and the
// byte order mark of UTF-16 is invalid too. That of UTF-8 is still skipped.
func OnlyUTF8() ScanOption { return func(s *scanSettings) { s.Strict, s.OnlyUTF8 = true, true } }

// NoDecoding takes the input as UTF-8 whatever it starts with, so that offsets always
// index it as it was given. The byte order mark of UTF-16 is then two invalid bytes.
// That of UTF-8 is still skipped, and offsets count it.
//
// Use it if you slice the input by offsets. It is an error with an [Encoding] other
// than UTF-8, and changes nothing under [RawBytes].
func NoDecoding() ScanOption { return func(s *scanSettings) { s.NoDecoding = true } }

// KeepBOM is NoDecoding, and also makes a leading U+FEFF an ordinary character. Use it where
// no byte may be lost, as in a template, or where the language does not allow the mark.
func KeepBOM() ScanOption { return func(s *scanSettings) { s.NoDecoding, s.KeepBOM = true, true } }

// UTF16Columns makes a column count code units of UTF-16, as the Language Server
// Protocol does by default. A character beyond U+FFFF then takes two.
func UTF16Columns() ScanOption { return func(s *scanSettings) { s.Columns = setting.UTF16 } }

// ByteColumns makes a column count bytes of UTF-8, as Go's own tools do.
func ByteColumns() ScanOption { return func(s *scanSettings) { s.Columns = setting.Bytes } }

// StartAt sets the position of the first character, for a text that is a part of a
// file. A Line or Column of 0 stands for 1, and an empty Filename changes nothing.
//
// With an Offset above 0 the text does not start the file, so it has no byte order mark.
// The anchors ^ and \A still hold at its start.
func StartAt(p Position) ScanOption {
	origin := &setting.Origin{Offset: p.Offset, Line: cmp.Or(p.Line, 1), Column: cmp.Or(p.Column, 1)}
	return func(s *scanSettings) { s.Origin, s.Filename = origin, cmp.Or(p.Filename, s.Filename) }
}

// Resume goes on from a snapshot of a scan by the same Lexer. Give it the text from
// from.Pos().Offset on, and it gives the tokens and positions that the first scan
// would have. With StartAt as well, the text may be any other, such as the next line.
//
// The file name and the unit of columns carry over. Other options must be given again.
func Resume(from Snapshot) ScanOption { return func(s *scanSettings) { s.Resume = &from } }

// Recover makes the scan go on after unmatched text, at the next place where a
// rule matches. It calls report once for each run of such text, when the scanner
// advances past it. The scanner's Err does not repeat these errors. Any other fault
// ends the scan, as does a [Rules.Then] that cannot match: see [RecoverAll].
func Recover(report func(*ScanError)) ScanOption {
	return func(s *scanSettings) { s.Recover, s.RecoverAll = report, false }
}

// RecoverAll is like Recover, for every fault of the input. It calls report once
// for each, in order, and goes on:
//
//   - after unmatched text, at the next place where a rule matches
//   - after a Fail rule or an action's Fail, without the match
//   - after a [Rules.Then] that cannot match, with the text up to there as the token
//   - after an action's Report, with the token
//   - after a Pop with nothing pushed, with the token
//   - after a bad dedent, as if the block had been that deep all along
//   - after invalid UTF-8 under StrictUTF8, with the token that it is in
//   - at the end of input in a pushed state or a bracket, with the last tokens of
//     the layout and of an EOF rule
//
// Only a read error, a limit or the program's own mistake ends the scan. Peek does not
// advance, so the faults after the last token are reported by the Next that returns false.
func RecoverAll(report func(*ScanError)) ScanOption {
	return func(s *scanSettings) { s.Recover, s.RecoverAll = report, report != nil }
}

// WithData makes p the value that [Data] returns for its type during the scan.
// It lets a parser and actions share state.
func WithData[T any](p *T) ScanOption {
	return func(s *scanSettings) { s.Data = setting.With(s.Data, p) }
}

// MaxTokenSize limits the bytes in a token, together with those after it that
// could have been part of it. That bounds a scan's memory. The default is 64 MiB,
// and the most is 1 GiB.
func MaxTokenSize(bytes int) ScanOption { return func(s *scanSettings) { s.MaxTokenSize = bytes } }

// MaxStackDepth limits how many states can be pushed at once. The default is
// 10,000.
func MaxStackDepth(depth int) ScanOption { return func(s *scanSettings) { s.MaxStackDepth = depth } }
