//go:build !unix

package kernel

import "testing"

// guarded returns size bytes. This system gets no guard pages.
func guarded(_ *testing.T, size int) []byte { return make([]byte, size) }
