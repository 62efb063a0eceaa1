package campaign

import (
	"context"
	"errors"
	"time"

	"github.com/orbitspare/orbitspare/optimize"
)

func pendingCertify(context.Context, optimize.Problem, optimize.Settings, optimize.Result, time.Duration) (optimize.Result, error) {
	return optimize.Result{}, errors.New("certificates are not built yet")
}
