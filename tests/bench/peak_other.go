//go:build !linux

package main

import (
	"errors"
	"os"
)

func resetOwnPeak() error { return errors.ErrUnsupported }

func peak(*os.ProcessState) int64 { return 0 }
