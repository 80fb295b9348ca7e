package relex_test

import (
	"encoding/json"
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

// A Range and a ContentChange are those of the Language Server Protocol.
type Range struct {
	Start relex.Point `json:"start"`
	End   relex.Point `json:"end"`
}

type ContentChange struct {
	Range *Range `json:"range"` // nil if Text is the whole file
	Text  string `json:"text"`
}

func didChange(doc *relex.Document[string], changes []ContentChange) (err error) {
	for _, c := range changes {
		if c.Range == nil {
			_, err = doc.Edit(0, doc.Size(), c.Text)
		} else {
			_, err = doc.Replace(c.Range.Start, c.Range.End, c.Text)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

type Diagnostic struct {
	Range   Range  `json:"range"`
	Message string `json:"message"`
}

func diagnostics(doc *relex.Document[string]) []Diagnostic {
	list := []Diagnostic{} // not nil, which would be null in JSON
	for _, err := range doc.Errors() {
		where := Range{doc.Point(err.Pos.Offset), doc.Point(err.End.Offset)}
		list = append(list, Diagnostic{where, err.Message()})
	}
	return list
}

var legend = map[string]int{"variable": 0, "number": 1, "string": 2, "comment": 3}

var lineBreaks = strings.NewReplacer("\r\n", "\n", "\r", "\n")

func semanticTokens(doc *relex.Document[string], start, end int) []int {
	data := []int{} // not nil, which would be null in JSON
	var last relex.Point
	for tok := range doc.Tokens(start, end) {
		kind, ok := legend[tok.Kind]
		if !ok {
			continue
		}
		at := doc.Point(tok.Pos().Offset)
		for line := range strings.SplitSeq(lineBreaks.Replace(tok.Text), "\n") {
			if length := len(utf16.Encode([]rune(line))); length > 0 {
				if at.Line > last.Line {
					last.Character = 0
				}
				data = append(data, at.Line-last.Line, at.Character-last.Character, length, kind, 0)
				last = at
			}
			at = relex.Point{Line: at.Line + 1}
		}
	}
	return data
}

func semanticTokensInRange(doc *relex.Document[string], r Range) ([]int, error) {
	start, err := doc.OffsetOf(r.Start)
	if err != nil {
		return nil, err
	}
	end, err := doc.OffsetOf(r.End)
	if err != nil {
		return nil, err
	}
	return semanticTokens(doc, start, end), nil
}

func printJSON[T []int | []Diagnostic](answer T) {
	data, err := json.Marshal(answer)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(data))
}

// A language server applies a client's changes, and answers with semantic tokens.
func Example_semanticTokens() {
	doc := relex.New(lex, "a = \"😀\" # one\r\nb = 2", lexer.UTF16Columns())
	at := relex.Point{Line: 0, Character: 7}
	for _, change := range []ContentChange{
		{Range: &Range{at, at}, Text: "\r\nmore"},
		{Text: "\ufeffa = 1"}, // the client counts the byte order mark
		{Text: ""},
	} {
		if err := didChange(doc, []ContentChange{change}); err != nil {
			log.Fatal(err)
		}
		printJSON(semanticTokens(doc, 0, doc.Size()))
	}
	// Output:
	// [0,0,1,0,0,0,4,3,2,0,1,0,5,2,0,0,6,5,3,0,1,0,1,0,0,0,4,1,1,0]
	// [0,1,1,0,0,0,4,1,1,0]
	// []
}

// A client may ask for the semantic tokens of a range that goes past the text.
func ExampleDocument_OffsetOf() {
	doc := relex.New(lex, "a\nb", lexer.UTF16Columns())
	data, err := semanticTokensInRange(doc, Range{End: relex.Point{Line: 2}})
	if err != nil {
		log.Fatal(err)
	}
	printJSON(data)
	// Output:
	// [0,0,1,0,0,1,0,1,0,0]
}

// A language server publishes the faults of the text after each change.
func Example_diagnostics() {
	doc := relex.New(lex, "a = 1\nb = ?", lexer.UTF16Columns())
	printJSON(diagnostics(doc))

	lastLine := Range{relex.Point{Line: 1}, relex.Point{Line: 2}} // there is no line 2
	if err := didChange(doc, []ContentChange{{Range: &lastLine}}); err != nil {
		log.Fatal(err)
	}
	printJSON(diagnostics(doc))
	// Output:
	// [{"range":{"start":{"line":1,"character":4},"end":{"line":1,"character":5}},"message":"unexpected \"?\""}]
	// []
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
