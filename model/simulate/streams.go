package simulate

import (
	"encoding/binary"
	"math/rand/v2"
)

// streams are a run's random numbers. In steady state they are all one. A mission
// uses common random numbers: the failures and each launcher have a stream of their
// own, so two policies on one seed meet the same luck however their orders differ.
type streams struct {
	failureSource eagerPCG
	leadSources   [launchers]rand.PCG
	failures      *rand.Rand
	leads         [launchers]*rand.Rand
}

func (s *streams) seedAsOne(seed uint64, run int) {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(run))
	// Neighbouring seeds are hashed, so that their streams are unrelated.
	hash := rand.NewChaCha8(key)
	s.failureSource.Seed(hash.Uint64(), hash.Uint64())
	s.failures = rand.New(&s.failureSource)
	s.leads = [launchers]*rand.Rand{s.failures, s.failures}
}

// seedApart allocates only once, and hashes more cheaply than ChaCha8, which
// would take as long as a small mission.
func (s *streams) seedApart(seed uint64, run int) {
	hash := keyOf(seed, run)
	s.failureSource.Seed(hash.Uint64(), hash.Uint64())
	for i := range s.leadSources {
		s.leadSources[i].Seed(hash.Uint64(), hash.Uint64())
	}
	if s.failures == nil {
		s.failures = rand.New(&s.failureSource)
		s.leads = [launchers]*rand.Rand{rand.New(&s.leadSources[directLaunch]), rand.New(&s.leadSources[heavyLaunch])}
	}
}

func keyOf(seed uint64, run int) splitMix {
	hash := splitMix(seed)
	hash = splitMix(hash.Uint64() + uint64(run))
	return splitMix(hash.Uint64())
}

// eagerPCG gives a PCG's numbers, but works two ahead. A failure needs two, and
// the processor then has them before it knows that a failure comes next.
type eagerPCG struct {
	pcg           rand.PCG
	first, second uint64
}

func (e *eagerPCG) Seed(high, low uint64) {
	e.pcg.Seed(high, low)
	e.first, e.second = e.pcg.Uint64(), e.pcg.Uint64()
}

func (e *eagerPCG) Uint64() (next uint64) {
	next, e.first, e.second = e.first, e.second, e.pcg.Uint64()
	return next
}

// splitMix is the SplitMix64 generator (Steele, Lea and Flood, 2014). Its
// state is one word, so every satellite's slot can have one.
type splitMix uint64

func (s *splitMix) Uint64() uint64 {
	*s += 0x9e3779b97f4a7c15
	z := uint64(*s)
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// share is uniform from 0 to under 1.
func (s *splitMix) share() float64 { return float64(s.Uint64()>>11) / (1 << 53) }
