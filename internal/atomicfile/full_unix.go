//go:build !windows

package atomicfile

import "syscall"

var diskFullErrors = []error{syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG}
