//go:build !linux

package source

const largeFile = 0
