//go:build !amd64 || purego

package cpu

// AVX2 reports whether the assembly kernels run.
const AVX2 = false
