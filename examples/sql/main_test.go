package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]query{
		`SeLeCt a, "From ""x""" FROM selection -- c`:   {columns: []string{"a", `From "x"`}, table: "selection"},
		`select order from t order by order`:           {[]string{"order"}, "t", "", []string{"order"}},
		`select a from order ORDER Order By a, orders`: {[]string{"a"}, "order", "order", []string{"a", "orders"}},
	} {
		got, err := parse(text)
		assert.NoError(t, err)
		assert.Equal(t, want, got)
	}
	for text, want := range map[string]string{
		`ſelect a from t`:     `1:1: expected "SELECT", found name "ſelect"`,
		`select "a from t`:    `1:8: unexpected end of input: "\"" is never closed`,
		`select from from t`:  `1:8: expected name, found "from"`,
		`select a from t u v`: `1:19: expected "ORDER" or end of input, found name "v"`,
	} {
		_, err := parse(text)
		assert.EqualError(t, err, want)
	}
}

func TestNoWarnings(t *testing.T) {
	assert.Empty(t, lex.Warnings())
}
