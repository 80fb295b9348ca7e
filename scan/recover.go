package scan

// With the option Recover, the engine passes over unmatched text, and makes an
// error of each run of it. The caller hears of a run only on getting past it: what
// Peek found unmatched may yet match in another state.

// passOver adds the character at e.pos to a run of unmatched text.
func (e *engine) passOver(run *Error, reach int) *Error {
	const longestText = 256
	char := e.m.Character(e.in.Text[e.pos:])
	if run == nil {
		run = e.unmatched(reach)
	} else if len(run.Text)+len(char) <= longestText && run.Pos.Offset+len(run.Text) == int(e.offset()) {
		run.Text += char
	}
	if e.pos += len(char); e.held > 0 {
		if e.held += len(char); e.held > e.options.MaxTokenSize {
			e.stop = e.tooLong()
		}
	}
	return run
}

// A report is a run of unmatched text. Those that have been made form a list in
// the order of the input, so that none is made again after going back.
type report struct {
	run        *Error // until it is made
	start, end int64
	next       *report
}

// maxDeferred bounds the reports that wait for one token. Beyond it they are
// made at once, for the sake of memory.
const maxDeferred = 1000

// endRun deals with the run that ends at s.pos.
func (s *Scanner[K]) endRun(run *Error) {
	run.End = position(s.in.Chunk, s.pos)
	r := &report{run: run, start: run.chunk.Offset + int64(run.at), end: s.offset()}
	if !s.isAhead() {
		s.report(r)
		return
	}
	a := s.ahead
	a.lines.measuring = false // unmatched text ends a line's indentation
	if a.reports = append(a.reports, r); a.first == len(a.queue) && (!a.peeking || len(a.reports) > maxDeferred) {
		s.report(a.takeReports()...)
	}
}

func (a *lookahead[K]) takeReports() (reports []*report) {
	reports, a.reports = a.reports, nil
	return reports
}

func (e *engine) lastReport() *report {
	if e.reported == nil {
		e.reported = new(report)
	}
	return e.reported
}

// report hands runs to the caller, but for those that it has had.
func (e *engine) report(reports ...*report) {
	for _, r := range reports {
		last := e.lastReport()
		for last.next != nil && (last.next.end < r.end || last.next.end == r.end && last.next.start <= r.start) {
			last = last.next
		}
		if e.reported = last; last.start != r.start || last.end != r.end {
			run := r.run
			r.run, r.next, last.next, e.reported = nil, last.next, r, r
			e.options.Recover(run)
		}
	}
}
