package markov

// Dense is a square transition matrix; a row is the law after one step.
type Dense struct {
	states, stride int
	entries        []float64
}

// NewDense is a zero matrix.
func NewDense(arena *Arena, states int) Dense {
	stride := Padded(states)
	return Dense{states: states, stride: stride, entries: arena.Floats(states * stride)}
}

// Row is the padded vector of chances out of a state.
func (d *Dense) Row(from int) []float64 { return d.entries[from*d.stride:][:d.stride] }

// Clear zeroes the matrix.
func (d *Dense) Clear() { clear(d.entries) }

// Stationary sets law to the stationary law, and destroys the matrix. It uses
// the elimination of Grassmann, Taksar and Heyman, which never subtracts, so
// that it keeps its accuracy however slowly the chain mixes. Of several closed
// classes it takes the one that ends first.
func (d *Dense) Stationary(law []float64) {
	const (
		noExit   = 1e-200
		tooLarge = 1e100
	)
	last := d.states - 1
	for state := range last {
		row := d.Row(state)
		exit := Sum(row[state+1 : d.states])
		if exit < noExit {
			last = state
			break
		}
		// Whole lanes run faster. Row 0, which is spent, holds this row with zeros over the eliminated columns.
		begin, end := (state+1)/lanes*lanes, wholeLanes(d.states)
		onward := d.entries[:end][begin:]
		if state > 0 {
			copy(onward, row[begin:end])
		}
		clear(onward[:state+1-begin])
		for from := state + 1; from < d.states; from++ {
			if entry := &d.entries[from*d.stride+state]; *entry > 0 {
				*entry /= exit
				AddScaled(d.entries[from*d.stride:][begin:end], *entry, onward)
			}
		}
	}
	clear(law[:d.states])
	law[last] = 1
	for state := last - 1; state >= 0; state-- {
		var mass float64
		for from := state + 1; from <= last; from++ {
			mass += law[from] * d.entries[from*d.stride+state]
		}
		law[state] = mass
		if mass > tooLarge {
			Scale(law[state:last+1], 1/mass)
		}
	}
	Normalize(law[:d.states])
}
