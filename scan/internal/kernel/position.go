package kernel

// A Position has the fields of scan.Position.
type Position struct {
	Filename             string
	Offset, Line, Column int
}
