package regex

import (
	"cmp"
	"errors"
)

// Follow returns pat with text as its trailing context. Any alternative may end with $ or \z.
func (p *Parser) Follow(pat Pattern, text string, fold bool) (Pattern, error) {
	if pat.Context != nil {
		return pat, errors.New("FollowedBy after a pattern that has trailing context already: move $ or \\z to the end of FollowedBy")
	}
	var err error
	pat.Context, err = p.addition("FollowedBy", text, fold, func(n *Node) (*Node, error) { return lowerEnds(n, text) })
	return pat, err
}

// NotFollow returns pat with a Lookahead: the next character must not be in the class text.
func (p *Parser) NotFollow(pat Pattern, text string, fold bool) (Pattern, error) {
	if pat.Context != nil {
		return pat, errors.New("NotFollowedBy cannot go with FollowedBy, $ or \\z: say it all in FollowedBy")
	}
	var err error
	pat.Lookahead = true
	pat.Context, err = p.addition("NotFollowedBy", text, fold, func(n *Node) (*Node, error) {
		set, ok := oneCharacter(n)
		if !ok {
			return nil, &Error{Pattern: text, Err: errors.New("NotFollowedBy takes a class of single characters, such as [a-z], and not the pattern")}
		}
		return join(Alt, class(complement(set)...), inputEnd), nil
	})
	return pat, err
}

// Then returns pat as the opener of a token that must go on with text.
func (p *Parser) Then(pat Pattern, text string, fold bool) (Pattern, error) {
	if pat.Context != nil {
		return pat, errors.New("Then cannot go with FollowedBy, NotFollowedBy, or an opener that ends with $ or \\z")
	}
	var err error
	pat.Then, err = p.addition("Then", text, fold, func(n *Node) (*Node, error) {
		if m := findLineEnd(n); m != nil {
			return nil, &Error{Pattern: text, Offset: m.offset, Err: errors.New("Then has no trailing context, so it cannot have the $")}
		}
		return lowerEnds(n, text)
	})
	if err == nil && (pat.groups != nil || pat.Then.groups) {
		opener := cmp.Or(pat.Head, class())
		if pat.groups != nil {
			opener = pat.groups.tree
		}
		pat.groups = &Groups{tree: join(Concat, opener, pat.Then), bytes: p.bytes}
	}
	return pat, err
}

// An addition is the pattern of a modifier. The words of Keywords share its tree.
type addition struct {
	modifier, text string
	mode
}

// addition parses the pattern of a modifier, and has finish make the tree that is kept.
func (p *Parser) addition(modifier, text string, fold bool, finish func(*Node) (*Node, error)) (*Node, error) {
	key := addition{modifier, text, p.mode(fold)}
	r, ok := p.additions[key]
	if !ok {
		if r.tree, r.err = p.parse(text, key.mode); r.err == nil {
			r.tree, r.err = finish(r.tree)
		}
		p.additions[key] = r
	}
	return r.tree, r.err
}

// oneCharacter returns the characters that n matches, if it matches nothing else.
func oneCharacter(n *Node) (set []Range, ok bool) {
	if n.Op == Class {
		return n.Ranges, true
	}
	if n.Op != Alt && (n.Op != Concat || len(n.Sub) != 1) {
		return nil, false
	}
	sets := make([][]Range, len(n.Sub))
	for i, sub := range n.Sub {
		if sets[i], ok = oneCharacter(sub); !ok {
			return nil, false
		}
	}
	return union(sets...), true
}

// findLineEnd returns the mark of a $ in n, or the mark of the {name} that holds the $, or nil.
func findLineEnd(n *Node) *mark {
	if n.Op == anchor && n.mark.meaning() == "$" {
		return n.mark
	}
	if !n.anchors {
		return nil
	}
	for _, sub := range n.Sub {
		if m := findLineEnd(sub); m != nil {
			return cmp.Or(n.mark, m)
		}
	}
	return nil
}
