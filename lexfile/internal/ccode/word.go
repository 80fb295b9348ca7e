// Package ccode reads as much of the C in a lex file as it takes to tell what an
// action can do to the scan: words, statements, macros, functions and variables.
package ccode

import (
	"iter"
	"slices"
	"strings"
	"sync"

	"github.com/lexer/lexer"
)

// A Word is a token of the code, and its offsets in the file. A word that a macro
// produced has the offsets of the macro's use.
type Word struct {
	Text    string
	At, End int

	from *expansion // the macros that produced the word
}

const (
	comment = `/\*(?s:.)*?\*/`
	quoted  = `"([^"\\\n]|\\(?s:.))*"`
)

// words splits C into words. Each character of an operator is a word of its own.
// A line for the preprocessor is one word, and so is a comment.
var words = sync.OnceValue(func() *lexer.Lexer[string] {
	return lexer.MustCompile(lexer.NewRules[string]().
		Skip(`[ \t\f\v\r]+`).
		Token("word", `//.*|`+comment).
		Token("word", `\w+(::\w+)*|`+quoted+`|'([^'\\\n]|\\.)+'|/\*|%\{|%\}`).
		Token("word", `^[ \t]*#(`+quoted+`|//.*|`+comment+`|\\\n|.)*`).
		Unmatched("word"), lexer.RawBytes())
})

// Scan yields the words of text, comments and line breaks included. The text starts
// at the offset at in the file.
func Scan(text string, at int) iter.Seq[Word] {
	return func(yield func(Word) bool) {
		for token := range words().ScanString(text, lexer.MaxTokenSize(len(text)+1)).All() {
			word, end := strings.TrimLeft(token.Text, " \t"), at+token.End().Offset
			if !yield(Word{Text: word, At: end - len(word), End: end}) {
				return
			}
		}
	}
}

// Words is like Scan, without the comments and line breaks.
func Words(text string, at int) (list []Word) {
	for w := range Scan(text, at) {
		if w.Text != "\n" && !w.IsComment() {
			list = append(list, w)
		}
	}
	return list
}

// Place returns the words of code, each with the offsets at and end, as if a macro there had produced it.
func Place(code string, at, end int) []Word {
	list := Words(code, 0)
	for i := range list {
		list[i].At, list[i].End = at, end
	}
	return list
}

// IsComment reports whether w is a whole comment.
func (w Word) IsComment() bool {
	return strings.HasPrefix(w.Text, "//") || strings.HasPrefix(w.Text, "/*") && w.Text != "/*"
}

// Join returns the words with a space between.
func Join(words []Word) string {
	texts := make([]string, len(words))
	for i, w := range words {
		texts[i] = w.Text
	}
	return strings.Join(texts, " ")
}

// Has reports whether one of words is one of texts.
func Has(words []Word, texts ...string) bool {
	return slices.ContainsFunc(words, func(w Word) bool { return slices.Contains(texts, w.Text) })
}

// textAt returns the text of words[i], or "" if there is none.
func textAt(words []Word, i int) string {
	if i < 0 || i >= len(words) {
		return ""
	}
	return words[i].Text
}

// keywords are the keywords of C that can stand where a name could.
var keywords = set("break case catch continue default delete do else for goto if new return sizeof switch throw while")

func set(list string) map[string]bool {
	members := map[string]bool{}
	for _, word := range strings.Fields(list) {
		members[word] = true
	}
	return members
}

func isName(text string) bool {
	return text != "" && (text[0] == '_' || 'a' <= text[0]|' ' && text[0]|' ' <= 'z') && !keywords[text]
}

// calls returns the name of the function in each call in words.
func calls(words []Word) (names []Word) {
	for i, w := range words {
		if isName(w.Text) && textAt(words, i+1) == "(" {
			names = append(names, w)
		}
	}
	return names
}

// IsMember reports whether words[i] comes after . or ->.
func IsMember(words []Word, i int) bool {
	return textAt(words, i-1) == "." || textAt(words, i-1) == ">" && textAt(words, i-2) == "-"
}
