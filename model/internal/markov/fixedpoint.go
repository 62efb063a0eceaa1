package markov

import (
	"context"
	"errors"
	"math"
)

// ErrUnsettled means that a fixed point was not reached in the calls allowed.
var ErrUnsettled = errors.New("no fixed point was reached")

// Iteration describes the search for an x that Map leaves unchanged.
type Iteration struct {
	// Map replaces its argument by the image.
	Map func(x []float64)
	// Tolerance is the Euclidean distance from x to its image at which to stop.
	Tolerance float64
	// Memory is the number of past steps that the acceleration uses.
	Memory   int
	MaxCalls int
	// Operations is the rough count of multiplications in one call.
	Operations float64
}

// Run moves x, whose length is whole lanes, to the fixed point. It ends on an
// image, so whatever Map last computed belongs to x.
//
// It uses Anderson acceleration. That can wander when Map is far from linear,
// so a stall sends it back to its best point for a stretch of damped plain
// steps, twice as long each time.
func (it Iteration) Run(ctx context.Context, arena *Arena, x []float64) error {
	image, residual, best := arena.Floats(len(x)), arena.Floats(len(x)), arena.Floats(len(x))
	history := newHistory(arena, len(x), it.Memory)
	bestDistance, stalled := math.Inf(1), 0
	plainSteps, nextPlainSteps := 0, 8
	for range it.MaxCalls {
		if err := ctx.Err(); err != nil {
			return err
		}
		copy(image, x)
		it.Map(image)
		arena.Operations += it.Operations
		Combine(residual, 1, image, -1, x)
		distance := math.Sqrt(dot(residual, residual))
		if distance <= it.Tolerance {
			copy(x, image)
			return nil
		}
		stalled++
		if distance < bestDistance || plainSteps > 0 && !math.IsNaN(distance) {
			if distance < 0.9*bestDistance || plainSteps > 0 {
				stalled = 0
			}
			bestDistance = distance
			copy(best, image)
		}
		switch {
		case stalled > it.Memory || !(distance < 1e3):
			copy(x, best)
			history.forget()
			stalled, plainSteps, nextPlainSteps = 0, nextPlainSteps, 2*nextPlainSteps
		case plainSteps > 0:
			plainSteps--
			AddScaled(x, 0.5, residual)
		default:
			history.extrapolate(x, image, residual)
		}
	}
	return ErrUnsettled
}

// history holds the differences of past residuals, made orthonormal, and the
// same combinations of past images.
type history struct {
	arena                   *Arena
	residuals, images       [][]float64
	lastResidual, lastImage []float64
	size                    int
	hasLast                 bool
}

func newHistory(arena *Arena, length, memory int) history {
	columns := make([][]float64, 2*memory)
	return history{
		arena: arena, residuals: columns[:memory], images: columns[memory:],
		lastResidual: arena.Floats(length), lastImage: arena.Floats(length),
	}
}

func (h *history) forget() { h.size, h.hasLast = 0, false }

// extrapolate sets x to the mix of past images whose residual is least.
func (h *history) extrapolate(x, image, residual []float64) {
	if h.hasLast {
		h.add(image, residual)
	}
	copy(h.lastImage, image)
	copy(h.lastResidual, residual)
	h.hasLast = true

	copy(x, image)
	for i := range h.size {
		AddScaled(x, -dot(h.residuals[i], residual), h.images[i])
	}
}

func (h *history) add(image, residual []float64) {
	// A column this close to the span of the others is mostly rounding, or a sign that they are stale.
	const dependent = 1e-6
	if h.size == len(h.residuals) {
		h.size = 0
	}
	if h.residuals[h.size] == nil {
		h.residuals[h.size], h.images[h.size] = h.arena.Floats(len(image)), h.arena.Floats(len(image))
	}
	newResidual, newImage := h.residuals[h.size], h.images[h.size]
	Combine(newResidual, 1, residual, -1, h.lastResidual)
	Combine(newImage, 1, image, -1, h.lastImage)
	length := math.Sqrt(dot(newResidual, newResidual))
	for i := range h.size {
		overlap := dot(h.residuals[i], newResidual)
		AddScaled(newResidual, -overlap, h.residuals[i])
		AddScaled(newImage, -overlap, h.images[i])
	}
	left := math.Sqrt(dot(newResidual, newResidual))
	if left > dependent*length {
		Scale(newResidual, 1/left)
		Scale(newImage, 1/left)
		h.size++
	} else if h.size > 0 {
		h.size = 0
		h.add(image, residual)
	}
}
