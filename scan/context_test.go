package scan_test

import "testing"

func TestFollowedBy(t *testing.T) {
	// Head and context overlap: the head is the longest that fits.
	r := newRules().Token("Z", `zx*`).FollowedBy(`xy*`).Unmatched("?")
	expect(t, r, "zxxxy", `Z "zxx"`, `? "x"`, `? "y"`)
	expect(t, r, "zx", `Z "z"`, `? "x"`)
	expect(t, r, "z", `? "z"`)

	// The context counts towards the length, and several rules have one.
	r = newRules().Skip(` +`).Token("Name", `[a-z]+`).
		Token("Call", `[a-z]+`).FollowedBy(` *\(`).Token("Label", `[a-z]+`).FollowedBy(` *:`).Unmatched("?")
	expect(t, r, "f  (a b :", `Call "f"`, `? "("`, `Name "a"`, `Label "b"`, `? ":"`)

	// A head is never empty, even where that would make a longer match.
	expect(t, newRules().Token("A", `a*`).FollowedBy(`ab*|c`).Unmatched("?"), "abbc", `? "a"`, `? "b"`, `? "b"`, `? "c"`)

	r = newRules().Token("Int", `[0-9]+`).FollowedBy(`[^0-9a-z]|\z`).Unmatched("?")
	expect(t, r, "1a 2 3", `? "1"`, `? "a"`, `? " "`, `Int "2"`, `? " "`, `Int "3"`)
}

func TestAnchors(t *testing.T) {
	r := newRules().Skip(`\s`).Token("First", `\A\w+`).Token("Last", `\w+\z`).Token("Start", `^\w+`).Token("Word", `\w+`).Token("End", `\w+$`)
	want := []string{`First "a"`, `Word "b"`, `End "c"`, `Start "d"`, `End "e"`, `Start "f"`, `Last "g"`}
	for _, input := range []string{"a b c\nd e\nf g", "a b c\r\nd e\r\nf g", "a b c\rd e\rf g", "\ufeffa b c\nd e\nf g"} {
		expect(t, r, input, want...)
	}

	// The end of input ends a line as well as a line break does.
	expect(t, newRules().Token("Word", `\w+`).Token("End", `\w+$`), "a", `End "a"`)
	// A CRLF is one line break, so $ does not hold inside it.
	expect(t, newRules().Token("Line", `.+$`).Skip(`\r?\n`), "ab\r\n\r\ncd", `Line "ab"`, `Line "cd"`)
	expect(t, newRules().Token("Line", `(?s:.)+?$`).Skip(`\r?\n`), "ab\r\ncd", `Line "ab"`, `Line "\r\ncd"`)
	expect(t, newRules().Token("A", `a`).FollowedBy(`\r$`).Unmatched("?"), "a\r\na\r", `? "a"`, `? "\r"`, `? "\n"`, `A "a"`, `? "\r"`)
	expect(t, newRules().Token("A", `(?-m)^a`).Unmatched("?"), "a\na", `A "a"`, `? "\n"`, `? "a"`)
}

func TestLazyQuantifiers(t *testing.T) {
	r := newRules().Token("Comment", `/\*(?s:.)*?\*/`).Token("Longer", `/\*\*/!`).Unmatched("?")
	expect(t, r, "/* a\n*/x/* b */*/", `Comment "/* a\n*/"`, `? "x"`, `Comment "/* b */"`, `? "*"`, `? "/"`)
	expect(t, r, "/**/!", `Longer "/**/!"`)
	// In a lazy rule alternatives are in order, as in package regexp.
	expect(t, newRules().Token("T", `x+?(a|ab)`).Unmatched("?"), "xab", `T "xa"`, `? "b"`)
}
