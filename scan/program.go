package scan

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"golang.org/x/text/encoding/unicode"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/match"
)

// An Option configures one scan. Package lexer makes them.
type Option func(*setting.Scan[*Error, Snapshot])

// A Program is what a lexer.Lexer starts scanners from. It has no other use.
type Program[K comparable] struct {
	m      *machine.Machine
	err    error
	kindOf []K            // by rule
	doings []doing[K]     // by rule, if any has an action
	kinds  []K            // by the code of an item
	roles  []machine.Role // likewise
	traits []layout.Trait // likewise
	roleOf map[K]machine.Role
	layout layout.Rules

	acts    bool // some rule has an action
	hides   bool // some rule is Hidden
	grouped bool // some rule has a named group
	sifts   bool // the matches of a batch are not its tokens as they are

	tables    *match.Tables
	spellings func() map[K]string
	batches   sync.Pool // of lists of them
	pages     sync.Pool // likewise
}

// NewProgram joins a machine to its rules' kinds and actions. If err is not nil
// the rest is ignored, and every scan fails with it.
func NewProgram[K comparable](m *machine.Machine, kinds []K, actions [][]func(*Action[K]), l *machine.Layout[K], err error) *Program[K] {
	if err != nil {
		return &Program[K]{err: err}
	}
	p := &Program[K]{m: m, kindOf: kinds, tables: match.NewTables(m)}
	p.spellings = sync.OnceValue(p.spell)
	queued := min(len(kinds), machine.MaxQueued)
	p.kinds = slices.Clip(append(make([]K, match.FirstRule, match.FirstRule+queued), kinds[:queued]...))
	p.roles = make([]machine.Role, len(p.kinds))
	if l != nil {
		p.setLayout(l)
	}
	p.layout.Keeps = l == nil
	for i, r := range m.Rules {
		p.layout.Keeps = p.layout.Keeps && !r.Hidden && !(r.Skip && (r.Acts || len(r.Switches) > 0))
		p.acts, p.hides, p.grouped = p.acts || r.Acts, p.hides || r.Hidden, p.grouped || r.Group != nil
		p.sifts = p.sifts || r.Acts || r.Hidden || r.Skip && r.Fail == nil && len(r.Switches) > 0
		if i < queued {
			p.roles[match.FirstRule+i] = p.ruleRole(i)
		}
	}
	for i := 0; p.acts && i < len(actions); i++ {
		p.doings = append(p.doings, doing[K]{chain(actions[i]), m.Rules[i].Skip})
	}
	if p.sifts {
		p.traits = p.layout.Traits(p.roles)
	}
	return p
}

func (p *Program[K]) setLayout(l *machine.Layout[K]) {
	p.layout = layout.Rules{Style: layout.Semicolons, Blank: l.Blank != nil, TabWidth: l.TabWidth}
	if l.Indents {
		p.layout.Style = layout.Indentation
	}
	p.kinds[layout.Newline], p.kinds[layout.Indent], p.kinds[layout.Dedent] = l.Newline, l.Indent, l.Dedent
	if l.Blank != nil {
		p.kinds[layout.Blank] = *l.Blank
	}
	p.roleOf, p.sifts = l.Roles, true
	for _, role := range l.Roles {
		p.layout.Unless = p.layout.Unless || role&machine.Continuer != 0
		p.layout.Nests = p.layout.Nests || role&(machine.Open|machine.Close|machine.BlockOpen|machine.BlockClose) != 0
	}
}

// role returns that of a token of the given kind.
func (p *Program[K]) role(kind K) machine.Role { return p.roleOf[kind] }

// ruleRole returns that of a rule's match.
func (p *Program[K]) ruleRole(rule int) machine.Role {
	r, role := &p.m.Rules[rule], p.role(p.kindOf[rule])
	switch {
	case r.Skip:
		role = machine.Skipped | machine.Comment
	case r.Hidden:
		role = hiddenRole | role&machine.Joiner
	}
	if r.Acts {
		role |= machine.Unsure
	}
	return role
}

// Scan implements lexer.Lexer.Scan.
func (p *Program[K]) Scan(r io.Reader, options []Option) *Scanner[K] {
	s := p.newScanner(options)
	if c := s.c; !c.ended {
		c.engine.Open(p.tables, &c.options.Match).OpenReader(r, &c.options.Input, p.m.Raw)
		c.open()
	}
	return s
}

// ScanString implements lexer.Lexer.ScanString.
func (p *Program[K]) ScanString(text string, options []Option) *Scanner[K] {
	s := p.newScanner(options)
	if c := s.c; !c.ended {
		c.engine.Open(p.tables, &c.options.Match).OpenString(text, &c.options.Input, p.m.Raw)
		c.open()
	}
	return s
}

// allocate returns a scanner with those parts that the rules need, in one piece.
func (p *Program[K]) allocate() *Scanner[K] {
	type flat struct {
		own core[K]
		Scanner[K]
	}
	type sifting struct {
		flat
		lines layout.Cursor
	}
	type acting struct {
		sifting
		actor actor[K]
	}
	var s *flat
	switch {
	case p.acts:
		all := new(acting)
		s = &all.flat
		s.own.lines, s.own.actor = &all.lines, &all.actor
		all.actor.action.c, all.actor.token = &s.own, -1
	case p.sifts:
		all := new(sifting)
		s = &all.flat
		s.own.lines = &all.lines
	default:
		s = new(flat)
	}
	s.c, s.own.program = &s.own, p
	return &s.Scanner
}

func (p *Program[K]) newScanner(options []Option) *Scanner[K] {
	s := p.allocate()
	c := s.c
	c.options.MaxTokenSize, c.options.MaxStackDepth = setting.DefaultTokenSize, setting.DefaultStackDepth
	for _, set := range options {
		if set != nil {
			set(&c.options)
		}
	}
	c.showAlone(Token[K]{})
	if p.err != nil {
		c.finish(p.err)
	} else if err := c.prepare(); err != nil {
		at := Position{Filename: c.options.Filename, Line: 1, Column: 1}
		c.finish(&Error{Pos: at, End: at, Stuck: at, Err: err})
	}
	return s
}

// prepare checks the options, and settles what follows from them.
func (c *core[K]) prepare() error {
	o, raw := &c.options, c.program.m.Raw
	if (o.Strict || o.NoDecoding) && (o.Encoding == unicode.UTF8 || o.Encoding == unicode.UTF8BOM) && !raw {
		o.Encoding = nil // their decoders would replace what is invalid
	}
	switch {
	case o.MaxTokenSize < 1 || o.MaxTokenSize > setting.LargestTokenSize:
		return fmt.Errorf("MaxTokenSize is %d, and must be from 1 to %d", o.MaxTokenSize, setting.LargestTokenSize)
	case o.MaxStackDepth < 0:
		return fmt.Errorf("MaxStackDepth is %d, and must not be negative", o.MaxStackDepth)
	case raw && o.OnlyUTF8:
		return errors.New("the rules were compiled with RawBytes, so OnlyUTF8 does not apply")
	case raw && (o.Encoding != nil || o.Strict):
		return errors.New("the rules were compiled with RawBytes, so Encoding and StrictUTF8 do not apply")
	case raw && o.Columns == setting.UTF16:
		return errors.New("the rules were compiled with RawBytes, so UTF16Columns does not apply")
	case o.OnlyUTF8 && o.Encoding != nil:
		return errors.New("OnlyUTF8 is given with an Encoding that is not UTF-8")
	case o.NoDecoding && o.Encoding != nil:
		return errors.New("NoDecoding is given with an Encoding that is not UTF-8: offsets cannot index input that is decoded")
	case o.Origin != nil && min(o.Origin.Offset, o.Origin.Line, o.Origin.Column) < 0:
		return errors.New("StartAt is given a position with a negative field")
	case o.Resume != nil:
		return c.prepareResume()
	}
	return nil
}

func (c *core[K]) open() {
	c.engine.Advance(int(c.engine.Offset()-c.engine.Input().Chunk.Offset), false) // over a byte order mark
	c.pace = pace{quota: mostQuota, room: firstRoom}
	if c.actor != nil {
		c.openLog()
	}
	if c.options.Recover != nil {
		c.reported = new(report)
	}
	if c.resumed != nil {
		c.resume()
	}
}
