//go:build !amd64 || purego || checked

package cpu

// AVX2 and AVX512 report whether those kernels run.
const AVX2, AVX512 = false, false
