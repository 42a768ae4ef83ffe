//go:build !linux

package ptyboard

import "os"

func clientBaud(*os.File) int { return 0 }
