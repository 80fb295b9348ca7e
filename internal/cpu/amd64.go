//go:build amd64 && !purego

package cpu

import "golang.org/x/sys/cpu"

// AVX2 reports whether the assembly kernels run. GODEBUG=cpu.avx2=off turns it off.
var AVX2 = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT
