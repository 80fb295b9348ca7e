// Package heap measures memory, for tests and benchmarks.
package heap

import (
	"runtime"
	"runtime/debug"
	"slices"
	"testing"
)

// Allocated returns the bytes that f allocates, garbage included.
func Allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

// Live returns the bytes that are reachable.
func Live() int64 {
	var m runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&m)
	return int64(m.HeapAlloc)
}

// NeedPools skips the test under the race detector, where sync.Pool is too unreliable for counting
// allocations.
func NeedPools(t testing.TB) {
	t.Helper()
	info, ok := debug.ReadBuildInfo()
	if ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("under the race detector, sync.Pool drops its items at random")
	}
}
