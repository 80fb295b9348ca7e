package ccode

import "regexp"

var nesting = map[string]int{"(": 1, "{": 1, ")": -1, "}": -1}
var parentheses = map[string]int{"(": 1, ")": -1}

// partners returns, at the index of each opening bracket, the index of its closing
// bracket. For an unclosed bracket, it has the index of the last word.
func partners(words []Word) []int {
	partner := make([]int, len(words))
	var open []int
	for i, w := range words {
		switch step := nesting[w.Text]; {
		case step > 0:
			partner[i] = len(words) - 1
			open = append(open, i)
		case step < 0 && len(open) > 0:
			partner[open[len(open)-1]] = i
			open = open[:len(open)-1]
		}
	}
	return partner
}

// Statements splits code into the statements that run one after another. It lists the
// statements inside plain blocks and do { } while (0) singly. Everything from #if
// to its #endif is one statement.
func Statements(words []Word) (list [][]Word) {
	partner := partners(words)
	jumps := make([]int, len(words)+1) // how many of break and continue come before each word
	for i, w := range words {
		jumps[i+1] = jumps[i]
		if w.Text == "break" || w.Text == "continue" {
			jumps[i+1]++
		}
	}
	tails := map[int]bool{} // the index of the while in each do { } while (0) that has been opened
	for i := 0; i < len(words); {
		text := words[i].Text
		if text == "do" && textAt(words, i+1) == "{" {
			tail := partner[i+1] + 1
			after := Join(words[tail:min(tail+4, len(words))])
			if (after == "while ( 0 )" || after == "while ( false )") && jumps[tail] == jumps[i] {
				tails[tail] = true
				i++
				continue
			}
		}
		switch {
		case tails[i]:
			i += 4
		case text == "{" || text == "}" || text == ";":
			i++
		default:
			end := statementEnd(words, partner, i)
			list = append(list, words[i:end])
			i = end
		}
	}
	return list
}

var opensIf, closesIf = regexp.MustCompile(`^#\s*if`), regexp.MustCompile(`^#\s*endif`)

// statementEnd returns the index after the statement that starts at words[start].
// An else starts a statement of its own.
func statementEnd(words []Word, partner []int, start int) int {
	if words[start].Text[0] == '#' {
		return directiveEnd(words, start)
	}
	for i := start; i < len(words); i++ {
		switch words[i].Text {
		case "(":
			i = partner[i]
		case "{":
			return partner[i] + 1
		case ";":
			return i + 1
		case "}":
			return max(i, start+1)
		}
	}
	return len(words)
}

func directiveEnd(words []Word, start int) (end int) {
	depth := 0
	for end = start; end == start || depth > 0 && end < len(words); end++ {
		if opensIf.MatchString(words[end].Text) {
			depth++
		} else if closesIf.MatchString(words[end].Text) {
			depth--
		}
	}
	return end
}

// Leaves reports whether a statement has a break or a continue that belongs to no
// loop or switch of its own, and so ends the action.
func Leaves(statement []Word) bool {
	partner := partners(statement)
	loopEnd, switchEnd := 0, 0
	for i, w := range statement {
		switch {
		case i < loopEnd:
		case w.Text == "for" || w.Text == "while" || w.Text == "do":
			loopEnd = statementEnd(statement, partner, i)
		case w.Text == "switch" && i >= switchEnd:
			switchEnd = statementEnd(statement, partner, i)
		case w.Text == "continue", (w.Text == "break" || w.Text == "YY_BREAK") && i >= switchEnd:
			return true
		}
	}
	return false
}
