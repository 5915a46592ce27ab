package imp

// filter returns a new slice of the elements that keep accepts.
func filter[T any](all []T, keep func(T) bool) []T {
	var kept []T
	for _, element := range all {
		if keep(element) {
			kept = append(kept, element)
		}
	}
	return kept
}

// every reports whether all the elements pass a test, as those of an empty slice do.
func every[T any](all []T, passes func(T) bool) bool {
	for _, element := range all {
		if !passes(element) {
			return false
		}
	}
	return true
}
