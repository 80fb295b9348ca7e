package kernel

// Run stores in w the tag of the state after each byte of text, which is at most
// a block, starting from the state first. Lanes after the first start from guess.
// It returns a state with the moves of the last, and the work of repairing wrong
// guesses, in bytes run one at a time.
func (t *Table) Run(w *Work, text string, first, guess State) (last State, repaired int) {
	r := runner{Table: t, w: w, guess: guess}
	w.tags[lead-1] = byte(first)
	last = r.run(w.Tags(len(text)), text, first)
	return last, r.repaired
}

type runner struct {
	*Table
	w        *Work
	guess    State
	repaired int
}

// A guess that has not healed after patience bytes seldom does. If worthLanes
// bytes of its lane are left, it is faster to cut them into lanes in turn.
const (
	patience   = 256
	worthLanes = 512
)

// run fills in the tags of text, and returns the last state.
func (r *runner) run(tags []byte, text string, first State) State {
	g := r.guess
	states := [Lanes]State{first, g, g, g, g, g, g, g}
	size, whole := LaneSize, len(text)
	if len(text) == BlockSize {
		r.step(block(text), (*[BlockSize]byte)(tags), LaneSize, &states)
	} else {
		// The kernels want the lanes a fixed distance apart. Spread shorter ones
		// out, and close their tags up afterwards.
		size = len(text) / (Lanes * stride) * stride
		if whole = Lanes * size; size == 0 {
			return r.alone(tags, text, first)
		}
		for lane := range Lanes {
			copy(r.w.spread[lane*LaneSize:][:size], text[lane*size:])
		}
		r.step(&r.w.spread, &r.w.spread, size, &states)
		for lane := range Lanes {
			copy(tags[lane*size:], r.w.spread[lane*LaneSize:][:size])
		}
	}
	last := states[0]
	for lane := 1; lane < Lanes; lane++ {
		last = r.repair(tags[lane*size:][:size], text[lane*size:][:size], last, states[lane])
	}
	return r.alone(tags[whole:], text[whole:], last)
}

// alone is run in a single lane.
func (r *runner) alone(tags []byte, text string, s State) State {
	for i := range len(text) {
		s = r.Move(s, text[i])
		tags[i] = byte(s)
	}
	return s
}

// repair reruns a lane from its true first state, until it is in the state that
// the guess had led to. It returns the lane's last state: if the two meet, that is
// last, the one that the guess ended in.
func (r *runner) repair(tags []byte, text string, right, last State) State {
	t, wrong, i, end := r.Table, r.guess, 0, len(text)
	if end >= patience+worthLanes {
		end = patience
	}
	for ; i < end && right != wrong; i++ {
		right, wrong = t.Move(right, text[i]), t.Move(wrong, text[i])
		tags[i] = byte(right)
	}
	if r.repaired += i; right == wrong {
		return last
	}

	// The lane may be deep in a string or a comment, where every new guess would
	// be wrong too. Moves that stay in one state do not wait for each other.
	for ; i < len(text) && t.Move(right, text[i]) == right; i++ {
		tags[i] = byte(right)
	}
	r.repaired += (len(text) - end) / 4 // skipping and lanes are about four times as fast
	if len(text)-i < worthLanes {
		return r.alone(tags[i:], text[i:], right)
	}
	return r.run(tags[i:], text[i:], right)
}
