package kernel

// Run stores in w the tag of the state after each byte of text, which is at most
// a block, starting from the state first. Lanes after the first start from guess.
// It returns the last state, and the cost of repairing wrong guesses, in bytes run one at a time.
// For a text of more than Short bytes, last may be another state that has the same moves.
func (m *Moves) Run(w *Work, text string, first, guess State) (last State, repaired int) {
	r := runner{Moves: m, w: w, guess: guess}
	w.tags[lead-1] = byte(first)
	if len(text) < fewest {
		return r.alone(w.Tags(len(text)), text, first), 0
	}
	last = r.run(w.Tags(len(text)), text, first)
	return last, r.repaired
}

// A runner holds what the steps of one call of Run share.
type runner struct {
	*Moves
	w        *Work
	guess    State
	repaired int
}

// A wrong guess heals when its run reaches the same state as the true run. A guess that has not
// healed after patience bytes seldom does. If worthLanes bytes of its lane are left, it is faster
// to cut them into lanes in turn.
const (
	patience   = 256
	worthLanes = 512
)

// Most wrong guesses heal within a few bytes. So lanes that are long enough are first all run again
// side by side, each from the state that the previous lane ended in: for nearMend bytes, and if
// several lanes are still wrong there, up to farMend.
const (
	nearMend = 3 * stride
	farMend  = 20 * stride
)

// run fills in the tags of text, and returns the last state.
func (r *runner) run(tags []byte, text string, first State) State {
	if len(text) <= Short {
		return r.short(tags, text, first)
	}
	size := LaneSize
	in, out := &r.w.spread[0], &r.w.spread[1]
	if len(text) == BlockSize {
		in, out = block(text), (*[BlockSize]byte)(tags)
	} else {
		// The kernels want the lanes a fixed distance apart. Spread shorter ones
		// out, and close their tags up afterwards.
		size = len(text) / (Lanes * stride) * stride
		for lane := range Lanes {
			copy(in[lane*LaneSize:][:size], text[lane*size:])
		}
	}
	l := r.stepLanes(in, out, size, first)
	for lane := 0; lane < Lanes && len(text) < BlockSize; lane++ {
		copy(tags[lane*size:], out[lane*LaneSize:][:size])
	}

	last := l.ends[0]
	for lane := 1; lane < Lanes; lane++ {
		from, mended, to := lane*size, lane*size+l.mended, (lane+1)*size
		right := l.second[lane]
		if last != l.ends[lane-1] { // the second run began wrongly too
			right = r.alone(tags[from:mended], text[from:mended], last)
			r.repaired += l.mended
		}
		last = r.repair(tags[mended:to], text[mended:to], right, l.guessed[lane], l.ends[lane])
	}
	return r.alone(tags[Lanes*size:], text[Lanes*size:], last)
}

// fewest is the length from which four lanes are faster than one.
const fewest = 40

// short is like run, for a text too short to repay being spread out. It uses four lanes, and starts
// from the state last.
func (r *runner) short(tags []byte, text string, last State) State {
	size := len(text) / 4
	ends := stepFour(r.cells, tags[:4*size], text[:4*size], last, r.guess)
	last = ends[0]
	for lane := 1; lane < len(ends); lane++ {
		from, to := lane*size, (lane+1)*size
		last = r.repair(tags[from:to], text[from:to], last, r.guess, ends[lane])
	}
	return r.alone(tags[4*size:], text[4*size:], last)
}

// A stepped is the result of stepLanes.
type stepped struct {
	ends            [Lanes]State // the last states of the run from the guesses
	mended          int          // bytes of each lane that were run a second time
	guessed, second [Lanes]State // the states of the first run and of the second, after mended bytes
}

// stepLanes runs eight lanes of size bytes from the guesses, and then, if they are long enough,
// their first bytes a second time.
func (r *runner) stepLanes(in, out *[BlockSize]byte, size int, first State) (l stepped) {
	g := r.guess
	l.guessed = [Lanes]State{first, g, g, g, g, g, g, g}
	var far [Lanes]State
	if size > 2*farMend {
		l.mended = nearMend
		r.step(in, out, 0, nearMend, &l.guessed)
		far = l.guessed
		r.step(in, out, nearMend, farMend, &far)
		l.ends = far
		r.step(in, out, farMend, size, &l.ends)
	} else {
		l.ends = l.guessed
		r.step(in, out, 0, size, &l.ends)
	}
	l.second[0] = first
	copy(l.second[1:], l.ends[:])
	if l.mended == 0 {
		return l
	}

	r.step(in, out, 0, nearMend, &l.second)
	wrong := 0
	for lane := range Lanes {
		wrong += ToInt(l.second[lane] != l.guessed[lane])
	}
	if wrong > 2 {
		l.mended, l.guessed = farMend, far
		r.step(in, out, nearMend, farMend, &l.second)
	}
	return l
}

// alone is like run, but in a single lane, from the state s.
func (r *runner) alone(tags []byte, text string, s State) State {
	cells, tags := r.cells, tags[:len(text)]
	for i := range len(text) {
		s = cells[s^State(text[i])]
		tags[i] = byte(s)
	}
	return s
}

// repair rewrites the tags of text, the rest of a lane. Right is the true state before text, and
// wrong is the state that the guess had led to there. It runs both until they meet, and returns the
// lane's true last state. If they do meet, that is last, the state that the guess ended in.
func (r *runner) repair(tags []byte, text string, right, wrong, last State) State {
	m, i, end := r.Moves, 0, len(text)
	if end >= patience+worthLanes {
		end = patience
	}
	for ; i < end && right != wrong; i++ {
		right, wrong = m.Move(right, text[i]), m.Move(wrong, text[i])
		tags[i] = byte(right)
	}
	r.repaired += i
	if right == wrong {
		return last
	}

	// The lane may be deep in a string or a comment, where every new guess would
	// be wrong too. Moves that stay in one state do not wait for each other.
	for ; i < len(text) && m.Move(right, text[i]) == right; i++ {
		tags[i] = byte(right)
	}
	r.repaired += (len(text) - end) / 4 // skipping and lanes are about four times as fast
	if len(text)-i < worthLanes {
		return r.alone(tags[i:], text[i:], right)
	}
	return r.run(tags[i:], text[i:], right)
}
