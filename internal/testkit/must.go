package testkit

import "testing"

// Must returns v, or panics with err. It takes no testing.TB, since Go passes a
// call's two results on only as the sole arguments.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// NoError stops the test on an error.
func NoError(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
