package relex_test

import (
	"fmt"
	"log"
	"strings"
	"unicode/utf16"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/relex"
)

var lex = lexer.MustCompile(lexer.NewRules[string]().
	Skip(`\s+`).
	Token("variable", `\pL+`).
	Token("number", `\d+`).
	Token("string", `"[^"]*"`).
	Token("comment", `#.*`).Hidden().
	Literal("=", "="))

func Example() {
	doc := relex.New(lex, "width = 80\nheight = 24\n")
	change, err := doc.Edit(8, 10, "? wide")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", change)
	for i := change.First; i < doc.Len(); i++ {
		fmt.Println(doc.Token(i).Pos(), doc.Token(i))
	}
	fmt.Println(doc.Errors())
	// Output:
	// {First:2 Removed:1 Added:1}
	// 1:11 variable "wide"
	// 2:1 variable "height"
	// 2:8 = "="
	// 2:10 number "24"
	// [1:9: unexpected "?"]
}

// A Position is that of the Language Server Protocol, which counts from 0.
type Position struct{ Line, Character int }

func didChange(doc *relex.Document[string], from, to Position, text string) error {
	start, err := doc.Offset(from.Line+1, from.Character+1)
	if err != nil {
		return err
	}
	end, err := doc.Offset(to.Line+1, to.Character+1)
	if err != nil {
		return err
	}
	_, err = doc.Edit(start, end, text)
	return err
}

var legend = map[string]int{"variable": 0, "number": 1, "string": 2, "comment": 3}

var lineBreaks = strings.NewReplacer("\r\n", "\n", "\r", "\n")

func semanticTokens(doc *relex.Document[string], start, end int) (data []int) {
	var last Position
	for tok := range doc.Tokens(start, end) {
		kind, ok := legend[tok.Kind]
		if !ok {
			continue
		}
		at := Position{tok.Pos().Line - 1, tok.Pos().Column - 1}
		for line := range strings.SplitSeq(lineBreaks.Replace(tok.Text), "\n") {
			if length := len(utf16.Encode([]rune(line))); length > 0 {
				if at.Line > last.Line {
					last.Character = 0
				}
				data = append(data, at.Line-last.Line, at.Character-last.Character, length, kind, 0)
				last = at
			}
			at = Position{at.Line + 1, 0}
		}
	}
	return data
}

// A language server applies a client's changes, and answers with semantic tokens.
func Example_semanticTokens() {
	doc := relex.New(lex, "a = \"😀\" # one\r\nb = 2", lexer.UTF16Columns())
	err := didChange(doc, Position{0, 7}, Position{0, 7}, "\r\nmore")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(semanticTokens(doc, 0, doc.Size()))
	// Output:
	// [0 0 1 0 0 0 4 3 2 0 1 0 5 2 0 0 6 5 3 0 1 0 1 0 0 0 4 1 1 0]
}

var nested = lexer.MustCompile(lexer.NewRules[string]().
	Skip(`\s+`).
	Token("name", `\w+`).
	Literal("comment", "{-").Push("comment").
	In("comment").
	Literal("comment", "{-").Push("comment").
	Literal("comment", "-}").Pop().
	Token("comment", `[^-{]+|[-{]`))

// A Line is one of an editor's, with its line break.
type Line struct {
	Text   string
	Tokens []lexer.Token[string]
	End    lexer.Snapshot
}

// repaint scans from lines[i] on, and returns the first line that it leaves alone.
func repaint(lines []Line, i int) int {
	for ; i < len(lines); i++ {
		options := []lexer.ScanOption{
			lexer.StartAt(lexer.Position{Line: i + 1}),
			lexer.RecoverAll(func(*lexer.ScanError) {}),
		}
		if i > 0 {
			options = append(options, lexer.Resume(lines[i-1].End))
		}
		s := nested.ScanString(lines[i].Text, options...)
		old := lines[i].End
		lines[i].Tokens = nil
		for s.Next() {
			lines[i].Tokens = append(lines[i].Tokens, s.Token())
		}
		lines[i].End = s.Snapshot()
		if lines[i].End.Same(old) {
			return i + 1
		}
	}
	return i
}

// An editor that keeps its own lines needs no Document, only a snapshot for each.
func Example_lineByLine() {
	lines := []Line{{Text: "a {- b {- c\n"}, {Text: "-} d\n"}, {Text: "-} e\n"}, {Text: "f\n"}}
	fmt.Println(repaint(lines, 0), lines[1].Tokens, lines[2].Tokens)

	lines[1].Text = "-} -} d {-\n"
	fmt.Println(repaint(lines, 1), lines[1].Tokens[3].Pos(), lines[1].Tokens[3])
	// Output:
	// 4 [comment "-}" comment " d\n"] [comment "-}" name "e"]
	// 2 2:7 name "d"
}
