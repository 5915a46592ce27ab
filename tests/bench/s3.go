package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/imf-tev/imf-tev/tests/internal/s3test"
)

const (
	bucketURL        = "s3://" + s3test.Bucket + "/"
	mostOfATrackFile = 512_000
)

// An s3Lab has a server on loopback, which is all that its commands can reach.
type s3Lab struct {
	*lab
	server *s3test.Server
}

// s3Rows ends the table of times, and prints one of what the server counted.
func s3Rows(l *lab) {
	s := s3Lab{l, s3test.Start()}
	defer s.server.Close()
	l.env = s.server.Environ()
	defer func() { l.env = nil }()

	quarter := asset{size: int64(l.scaled(250 * mb)), filled: true}
	s.slowRow("one", asset{size: 4 * quarter.size, filled: true})
	s.slowRow("four", quarter, quarter, quarter, quarter)

	_, err := fmt.Fprintln(l.table)
	l.keepError(err)
	l.printCells("Work in S3", "Requests", "Bytes read", "Peak RSS", "At most", "Result")
	l.printCells("---", "--:", "--:", "--:", "---", "---")
	s.addRows()
	s.headerRows()
	s.hashRow("one", "one file")
	s.hashRow("four", "four files")
}

func (s s3Lab) putPackage(name string, assets ...asset) {
	s.writePackage(name, assets...)
	if s.err == nil {
		s.server.PutFolder(name, filepath.Join(s.dir, name))
	}
}

// slowRow compares validation with a plain download, from a server with the delay and speed of a real one.
func (s s3Lab) slowRow(name string, assets ...asset) {
	s.putPackage(name, assets...)
	download := tool("curl --disable --silent --fail --noproxy *")
	for i := range assets {
		download = append(download, "-o", os.DevNull, s.server.URL+"/"+s3test.Bucket+"/"+name+"/"+essenceName(i))
	}
	s.server.SetHook(s3test.Slow(30*time.Millisecond, 50*mb))
	defer s.server.SetHook(nil)
	s.measure(row{
		work:      fmt.Sprintf("`validate` with hashes in a slow S3, %d × %s", len(assets), size(assets[0].size)),
		ours:      s.tev("validate " + bucketURL + name),
		against:   "`curl`",
		yardstick: download,
		target:    target{ratio: 0.333, rss: 128 * mib},
	})
}

// traffic is what the server counted for a command, or the most for several.
type traffic struct {
	requests      int
	sent          int64
	mostOfOneFile int64
	rss           int64
}

func (s s3Lab) count(commands ...command) (most traffic) {
	for _, c := range commands {
		s.server.TakeRequests()
		most.rss = max(most.rss, s.run(c).rss)
		requests, sent := s.server.TakeRequests()
		most.requests = max(most.requests, len(requests))
		most.sent = max(most.sent, sent)
		most.mostOfOneFile = max(most.mostOfOneFile, s3test.MostOfATrackFile(requests))
	}
	return most
}

func (s s3Lab) printTraffic(work string, t traffic, read, limit string, met bool) {
	verdict := "**missed**"
	switch {
	case s.shrink != 1:
		verdict = "not judged"
	case met:
		verdict = "met"
	}
	if s.err == nil {
		s.printCells(work, thousands(t.requests), read, mebibytes(t.rss), limit, verdict)
	}
}

func (s s3Lab) addRows() {
	s.writeEvents("events/in.xml", 10)
	s.server.PutFolder("events", filepath.Join(s.dir, "events"))
	for _, essence := range []int64{1 * mb, 100_000 * mb} {
		name := fmt.Sprint("ov", essence)
		s.putPackage(name, asset{size: essence})
		t := s.count(s.tev(fmt.Sprintf("add %[1]s%[2]s %[1]sevents/in.xml -o %[1]s%[2]s-vf", bucketURL, name)))
		met := t.requests <= 30 && t.sent <= mb
		s.printTraffic("`add`, "+size(essence)+" of essence", t, thousands(int(t.sent)), "30 requests, 1 MB", met)
	}
}

// headerRows counts what is read of real track files by the commands that need only their headers.
func (s s3Lab) headerRows() {
	corpus := os.Getenv("IMF_TEV_CORPUS")
	const limit = "512 kB of each track file"
	jobs := []struct{ args, pattern, inputs string }{
		{"validate --no-hashes", "imp/*", "real packages"},
		{"info", "imp/*", "real packages"},
		{"events", "imp/*/*.mxf", "real track files"},
	}
	for _, job := range jobs {
		if corpus == "" {
			s.printCells("`"+job.args+"`, "+job.inputs, "", "", "", limit, "not run: IMF_TEV_CORPUS is not set")
			continue
		}
		s.server.PutFolder("imp", filepath.Join(corpus, "imp"))
		paths, err := filepath.Glob(filepath.Join(corpus, job.pattern))
		s.keepError(err)
		var commands []command
		for _, path := range paths {
			key := strings.TrimPrefix(path, filepath.Clean(corpus)+"/")
			// Some real files have faults, for which the status is 1.
			tolerant := command{"sh", "-c", `"$@"; [ $? -le 1 ]`, "sh"}
			commands = append(commands, slices.Concat(tolerant, s.tev(job.args), command{bucketURL + key}))
		}
		t := s.count(commands...)
		work := fmt.Sprintf("`%s`, the most for any of %d %s", job.args, len(paths), job.inputs)
		read := thousands(int(t.mostOfOneFile)) + " of one file"
		s.printTraffic(work, t, read, limit, t.mostOfOneFile <= mostOfATrackFile)
	}
}

// hashRow compares the bytes that validation reads with the size of the package.
func (s s3Lab) hashRow(name, pictures string) {
	files, err := os.ReadDir(filepath.Join(s.dir, name))
	s.keepError(err)
	var total int64
	for _, f := range files {
		total += s.sizeOf(filepath.Join(name, f.Name()))
	}
	t := s.count(s.tev("validate " + bucketURL + name))
	times := float64(t.sent) / float64(total)
	work := fmt.Sprintf("`validate` with hashes, %s in %s of picture", size(total), pictures)
	met := times <= 1.03 && t.rss <= 128*mib
	s.printTraffic(work, t, fmt.Sprintf("%.5f×", times), "1.03×, 128 MiB", met)
}
