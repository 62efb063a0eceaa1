package paper

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"github.com/orbitspare/orbitspare/internal/atomicfile"
)

// remember gives what an earlier run saved under the name, or else computes
// and saves it. A file that cannot be read is only work to be done again.
func remember[T any](dir, name string, compute func() (T, error)) (T, error) {
	if dir == "" {
		return compute()
	}
	path := filepath.Join(dir, name+".json")
	var saved T
	if data, err := os.ReadFile(path); err == nil && json.Unmarshal(data, &saved) == nil {
		return saved, nil
	}
	value, err := compute()
	if err != nil {
		return value, err
	}
	data, err := json.Marshal(value)
	if err != nil {
		return value, fmt.Errorf("%s: %w", path, err)
	}
	return value, atomicfile.Write(path, data)
}
