//go:build !windows

package atomicfile

import (
	"os"
	"syscall"
)

var diskFullErrors = []error{syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG}

func replace(from, to string) error { return os.Rename(from, to) }
