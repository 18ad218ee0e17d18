//go:build !linux

package grid

func preferHugePages(*block) {}
