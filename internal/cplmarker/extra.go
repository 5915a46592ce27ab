package cplmarker

// The further fields in which an event keeps the label that it was read from.
const (
	ExtraLabel = "label"
	ExtraScope = "scope"
)
