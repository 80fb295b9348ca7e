//go:build checked

package checked

// On is constant, so a check behind it costs other builds nothing.
const On = true
