//go:build amd64 && !purego

package cpu

import "golang.org/x/sys/cpu"

// AVX2 reports whether the assembly kernels run. GODEBUG=cpu.avx2=off turns it off.
var AVX2 = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT

// AMD reports whether AMD made the processor.
var AMD = vendor() == 'A'|'u'<<8|'t'<<16|'h'<<24

// vendor returns the first four letters of the maker's name, which for AMD is
// "AuthenticAMD".
func vendor() uint32
