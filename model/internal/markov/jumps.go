package markov

import "math"

// Jumps is the transition matrix of a chain that only rises, by whole
// multiples of one jump.
type Jumps struct {
	states, jump, counts, stride int
	entries                      []float64 // (count, to)
	shifted                      []float64 // a source, with zeros in front for the longest rise
}

// NewJumps is a zero matrix that can rise by 0 to most jumps.
func NewJumps(arena *Arena, states, jump, most int) Jumps {
	stride := Padded(states)
	return Jumps{
		states: states, jump: jump, counts: most + 1, stride: stride,
		entries: arena.Floats((most + 1) * stride), shifted: arena.Floats(most*jump + stride),
	}
}

// Set gives the chance of rising from a state by count jumps.
func (j *Jumps) Set(from, count int, chance float64) {
	j.entries[count*j.stride+from+count*j.jump] = chance
}

// Apply moves the law src one step on, into dst, which may be src.
func (j *Jumps) Apply(dst, src []float64) {
	_ = dst[wholeLanes(j.states)-1]
	offset := (j.counts - 1) * j.jump
	copy(j.shifted[offset:], src[:j.states])
	sum := diagonalSum{width: j.states, terms: j.counts, reach: math.MaxInt32, weightStride: j.stride, sourceStride: -j.jump}
	sumDiagonals(dst, j.entries, j.shifted, offset, &sum)
}
