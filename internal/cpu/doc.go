// Package cpu says which kernels this build uses on this processor.
package cpu
