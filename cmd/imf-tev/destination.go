package main

import (
	"io"
	"os"
	"path"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/stage"
)

// A destination is the flags -o FILE and --force.
type destination struct {
	path  string
	force bool
}

func (d destination) isStdout() bool { return d.path == "" || d.path == "-" || d.path == "/dev/stdout" }

// checkOutput finds out before any long work whether d can be written. Not even
// --force replaces an input.
func (a *app) checkOutput(d destination, inputs ...string) error {
	if d.isStdout() || d.path == os.DevNull {
		return nil
	}
	at, err := a.locate(d.path)
	if err != nil {
		return err
	}
	for _, input := range inputs {
		if a.isSameFile(input, d.path) {
			return errIsInput(d)
		}
	}
	switch {
	case !isRemote(d.path):
		return stage.CheckFile(d.path, d.force)
	case at.name == "." || strings.HasSuffix(d.path, "/"):
		return imf.Place{File: d.path}.Failf("this is a folder").Advise("name a file to write")
	}
	if err := stage.CheckFileIn(at.parent(), path.Base(at.name), d.force); err != nil {
		return err
	}
	return a.remoteErr()
}

func errIsInput(d destination) error {
	return imf.Place{File: d.path}.Failf("this is the input").Advise("write to another file")
}

func (a *app) isSameFile(one, other string) bool {
	if isRemote(one) && isRemote(other) {
		first, errFirst := a.locate(one)
		second, errSecond := a.locate(other)
		return errFirst == nil && errSecond == nil && first.folder().Name == second.folder().Name
	}
	first, errFirst := os.Stat(one)
	second, errSecond := os.Stat(other)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

// writeFile makes a file on disk or in S3, all or nothing.
func (a *app) writeFile(d destination, content func(io.Writer) error) error {
	if !isRemote(d.path) {
		return stage.File(d.path, d.force, content)
	}
	if err := a.checkOutput(d); err != nil {
		return err
	}
	at, err := a.locate(d.path)
	if err != nil {
		return err
	}
	sink, err := a.sink(at.parent().Name, d.force)
	if err != nil {
		return err
	}
	err = sink.Write(path.Base(at.name), content)
	if err == nil {
		err = sink.Commit(a.env)
	}
	if err != nil {
		stage.Abort(sink, a.env)
	}
	return err
}
