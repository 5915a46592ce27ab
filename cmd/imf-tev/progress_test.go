package main

import (
	"bytes"
	"strings"
	"sync"
	"testing"
	"time"
)

// A screen closes drawn once a bar has appeared on it.
type screen struct {
	bytes.Buffer
	once  sync.Once
	drawn chan struct{}
}

func (s *screen) Write(p []byte) (int, error) {
	if bytes.Contains(p, []byte("MiB")) {
		defer s.once.Do(func() { close(s.drawn) })
	}
	return s.Buffer.Write(p)
}

func TestProgress(t *testing.T) {
	if newMessages(new(bytes.Buffer)).env().OnProgress != nil {
		t.Error("a pipe gets a bar")
	}
	s := &screen{drawn: make(chan struct{})}
	p := &progress{w: s, delay: time.Hour, since: time.Now()}
	p.update("early", 1, 2)
	if p.bar != nil {
		t.Error("short work gets a bar")
	}
	p.delay = 0
	p.update("hashing \x07", 1<<20, 4<<20)
	<-s.drawn
	p.clear()
	if got := s.String(); !strings.Contains(got, `hashing \a`) || !strings.Contains(got, "4.0 MiB") {
		t.Errorf("got %q", got)
	}
}
