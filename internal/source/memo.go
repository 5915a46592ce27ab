package source

import (
	"io"

	"github.com/imf-tev/imf-tev/imf"
)

// A Memo keeps what a parser has made of a file, so that steps that each take the
// file as a Source, such as detecting, checking and reading it, parse it only once.
// They share the result and must not change it. A Memo is not safe for concurrent use.
type Memo struct {
	name  string
	size  int64
	value any
}

// memoized is the Data of a Source that has a Memo.
type memoized struct {
	io.ReaderAt
	memo *Memo
}

// WithMemo returns src with a Memo, unless it has one. What the Memo keeps stays in
// memory for as long as the result is in use.
func WithMemo(src imf.Source) imf.Source {
	if memoOf(src) != nil {
		return src
	}
	return new(Memo).Attach(src)
}

// Attach returns src with m, which may come from an earlier opening of the same file.
func (m *Memo) Attach(src imf.Source) imf.Source {
	if !m.isOf(src) {
		*m = Memo{name: src.Name, size: src.Size}
	}
	src.Data = memoized{src.Data, m}
	return src
}

// isOf is false for the start of a file, or the file under another name, for which
// a parser would give other results or other messages.
func (m *Memo) isOf(src imf.Source) bool { return m.name == src.Name && m.size == src.Size }

func memoOf(src imf.Source) *Memo {
	data, ok := src.Data.(memoized)
	if !ok || !data.memo.isOf(src) {
		return nil
	}
	return data.memo
}

// Kept returns the T in the Memo of src, which is zero at first. If src has no Memo,
// each call returns a new one.
func Kept[T any](src imf.Source) *T {
	m := memoOf(src)
	if m == nil {
		return new(T)
	}
	value, ok := m.value.(*T)
	if !ok {
		value = new(T)
		m.value = value
	}
	return value
}

// Through returns src as read through data, which must give the same bytes. Unlike
// an assignment to Data, it keeps the Memo.
func Through(src imf.Source, data io.ReaderAt) imf.Source {
	if m := memoOf(src); m != nil {
		data = memoized{data, m}
	}
	src.Data = data
	return src
}
