//go:build !unix

package ptyboard

import "os"

func endExclusion(*os.File) {}
