package imf

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
)

// An Error says that work could not be done: where, why, and what to do.
type Error struct {
	Place  Place
	Err    error  // the cause
	Advice string // what to do, if that is known; see [Env.Spell]
	Option Option // the first option that Advice names, if any
}

// Error gives "place: cause; advice", without the parts that are not known.
func (e *Error) Error() string {
	s := e.Err.Error()
	if place := e.Place.String(); place != "" {
		s = place + ": " + s
	}
	if e.Advice != "" {
		s += "; " + e.Advice
	}
	return s
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Failf returns an Error at p whose cause is formatted as by [fmt.Errorf]. If
// the cause wraps an Error with advice, that advice moves to the new Error.
func (p Place) Failf(format string, args ...any) *Error {
	cause := fmt.Errorf(format, args...)
	if p == (Place{}) {
		return Explain(cause)
	}
	e := liftAdvice(cause)
	e.Place = p
	return e
}

// Failf is [Place.Failf] for a cause that has no place.
func Failf(format string, args ...any) *Error { return Place{}.Failf(format, args...) }

// Errorf is [Place.Failf] with the result as an error.
func (p Place) Errorf(format string, args ...any) error { return p.Failf(format, args...) }

// Advise adds to the advice of e, and returns e. Give it an [Option] as an
// argument, never as text, so that a program can call it by its own name.
func (e *Error) Advise(format string, args ...any) error {
	advice := fmt.Sprintf(format, args...)
	if e.Advice != "" && advice != "" {
		e.Advice += ", or "
	}
	e.Advice += advice
	e.Option = cmp.Or(e.Option, firstOption(advice))
	return e
}

// Explain splits any error into place, cause and advice. It returns a new Error
// with the same text.
func Explain(err error) *Error {
	e, ok := errors.AsType[*Error](err)
	if !ok || e.Error() != err.Error() {
		return liftAdvice(err)
	}
	explained := *e
	if e != err { // keep what wraps e, for errors.Is
		explained.Err = reworded{e.Err.Error(), err}
	}
	return &explained
}

// liftAdvice moves the advice of the Error that err wraps, if there is one, out
// of the text of err.
func liftAdvice(err error) *Error {
	inner, ok := errors.AsType[*Error](err)
	if !ok || inner.Advice == "" {
		return &Error{Err: err}
	}
	withoutAdvice := &Error{Place: inner.Place, Err: inner.Err}
	cause := strings.Replace(err.Error(), inner.Error(), withoutAdvice.Error(), 1)
	return &Error{Err: reworded{cause, err}, Advice: inner.Advice, Option: inner.Option}
}

// reworded is an error under another text.
type reworded struct {
	text string
	err  error
}

func (r reworded) Error() string { return r.text }
func (r reworded) Unwrap() error { return r.err }
