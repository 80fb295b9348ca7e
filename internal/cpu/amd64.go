//go:build amd64 && !purego && !checked

package cpu

import "golang.org/x/sys/cpu"

// AVX2 reports whether the assembly kernels run. GODEBUG=cpu.avx2=off turns it off.
var AVX2 = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT && cpu.X86.HasBMI2

// AVX512 reports whether those for AVX-512 do. GODEBUG=cpu.avx512f=off turns it off.
var AVX512 = AVX2 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VBMI2
