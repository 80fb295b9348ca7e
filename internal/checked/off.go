//go:build !checked

// Package checked says whether this build verifies each unsafe access. The build
// tag checked turns that on, and the assembly off.
package checked

// On is constant, so a check behind it costs other builds nothing.
const On = false
