//go:build !amd64 || purego || checked

package source

// Where is whereGo.
func Where(a *Anchor, text string, side Side, p *Position) { whereGo(a, text, side, p) }
