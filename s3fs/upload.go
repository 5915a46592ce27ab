package s3fs

import (
	"bytes"
	"context"
	"crypto/md5"
	"encoding/base64"
	"net/http"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"
	"golang.org/x/sync/errgroup"

	"github.com/imf-tev/imf-tev/internal/filetype"
)

const (
	// S3 takes up to 10,000 parts, each but the last of 5 MiB or more.
	partSize     = 8 << 20
	maxParts     = 10_000
	partsAtATime = 3

	markName = "imf-tev-write"
)

// An upload is a file on its way. Its bytes are in memory, or else in the parts of
// a multipart upload, which nobody can see until it is completed.
type upload struct {
	sink   *sink
	key    string
	old    *entry // what it replaces, or nil
	buffer []byte

	id      *string // of the multipart upload, while there is one
	parts   []*types.CompletedPart
	sending *errgroup.Group
	ctx     context.Context // ends when a part fails

	outcome  outcome
	undoCopy string // the key of a copy of old
}

// An outcome says whether an upload has become the object.
type outcome int

const (
	unpublished outcome = iota
	published
	unknown // the request failed, and so did the look that followed
)

func newUpload(s *sink, key string, old *entry) *upload {
	u := &upload{sink: s, key: key, old: old}
	u.sending, u.ctx = errgroup.WithContext(s.bucket.client.ctx)
	u.sending.SetLimit(partsAtATime)
	return u
}

func (u *upload) client() *Client { return u.sink.bucket.client }

func (u *upload) Write(p []byte) (int, error) {
	for done := 0; done < len(p); {
		if len(u.buffer) == partSize {
			if err := u.sendPart(); err != nil {
				return done, err
			}
			u.buffer = make([]byte, 0, partSize)
		}
		n := min(len(p)-done, partSize-len(u.buffer))
		u.buffer = append(u.buffer, p[done:done+n]...)
		done += n
	}
	return len(p), nil
}

// contentType is asked while the buffer still holds the start of the file.
func (u *upload) contentType() *string {
	return aws.String(filetype.Detect(u.buffer[:min(len(u.buffer), filetype.HeadSize)], u.key))
}

func (u *upload) begin() error {
	out, err := u.client().api.CreateMultipartUpload(u.sink.uncancelled, &s3.CreateMultipartUploadInput{
		Bucket:      &u.sink.bucket.name,
		Key:         &u.key,
		ContentType: u.contentType(),
		Metadata:    map[string]string{markName: u.sink.mark},
	})
	if err != nil {
		return u.sink.failed(u.key, err)
	}
	u.id = aws.String(aws.ToString(out.UploadId))
	return nil
}

// sendPart hands the buffer over, to be sent while the next is filled.
func (u *upload) sendPart() error {
	if err := context.Cause(u.ctx); err != nil {
		return err
	}
	if len(u.parts) == maxParts {
		return u.sink.place(u.key).
			Failf("the file is past the limit of %d bytes for S3", int64(maxParts)*partSize).
			Advise("write it to a disk")
	}
	if u.id == nil {
		if err := u.begin(); err != nil {
			return err
		}
	}
	data := u.buffer
	u.buffer = nil
	part := &types.CompletedPart{PartNumber: aws.Int32(int32(len(u.parts) + 1))}
	u.parts = append(u.parts, part)
	u.sending.Go(func() error {
		out, err := u.client().transfers.UploadPart(u.ctx, &s3.UploadPartInput{
			Bucket:     &u.sink.bucket.name,
			Key:        &u.key,
			UploadId:   u.id,
			PartNumber: part.PartNumber,
			Body:       bytes.NewReader(data),
			ContentMD5: contentMD5(data),
		})
		if err != nil {
			return u.sink.failed(u.key, err)
		}
		part.ETag = out.ETag
		return nil
	})
	return nil
}

// flush sends the last part, and waits for all.
func (u *upload) flush() error {
	if err := u.sendPart(); err != nil {
		return err
	}
	return u.sending.Wait()
}

func contentMD5(data []byte) *string {
	sum := md5.Sum(data)
	return aws.String(base64.StdEncoding.EncodeToString(sum[:]))
}

// publish makes the object appear.
func (u *upload) publish() error {
	err := u.put()
	if err == nil {
		u.outcome = published
		u.id = nil
		return nil
	}
	// The store may have acted on an attempt whose answer never came.
	u.outcome = u.lookForMark(err)
	status := answerOf(err).status
	isTaken := status == http.StatusPreconditionFailed || status == http.StatusConflict
	switch {
	case u.outcome == published:
		u.id = nil
		return nil
	case isTaken && u.old == nil:
		return u.sink.exists(u.key)
	case isTaken:
		return u.sink.place(u.key).Failf("%w", errChanged())
	}
	return u.sink.failed(u.key, err)
}

func (u *upload) put() error {
	var ifMatch, ifNoneMatch *string
	if u.old == nil {
		ifNoneMatch = aws.String("*")
	} else {
		ifMatch = u.old.condition()
	}
	if u.id == nil {
		_, err := u.client().transfers.PutObject(u.sink.uncancelled, &s3.PutObjectInput{
			Bucket:      &u.sink.bucket.name,
			Key:         &u.key,
			Body:        bytes.NewReader(u.buffer),
			ContentMD5:  contentMD5(u.buffer),
			ContentType: u.contentType(),
			Metadata:    map[string]string{markName: u.sink.mark},
			IfMatch:     ifMatch,
			IfNoneMatch: ifNoneMatch,
		})
		return err
	}
	whole := new(types.CompletedMultipartUpload)
	for _, part := range u.parts {
		whole.Parts = append(whole.Parts, *part)
	}
	_, err := u.client().transfers.CompleteMultipartUpload(u.sink.uncancelled, &s3.CompleteMultipartUploadInput{
		Bucket:          &u.sink.bucket.name,
		Key:             &u.key,
		UploadId:        u.id,
		MultipartUpload: whole,
		IfMatch:         ifMatch,
		IfNoneMatch:     ifNoneMatch,
	})
	return err
}

// lookForMark finds out what came of a put that failed.
func (u *upload) lookForMark(putErr error) outcome {
	in := &s3.HeadObjectInput{Bucket: &u.sink.bucket.name, Key: &u.key}
	out, err := u.client().api.HeadObject(u.sink.uncancelled, in)
	isAbsent := answerOf(err).status == http.StatusNotFound
	wasDenied := answerOf(putErr).status == http.StatusForbidden
	switch {
	case err == nil && out.Metadata[markName] == u.sink.mark:
		return published
	case err == nil, isAbsent, wasDenied:
		return unpublished
	}
	return unknown
}

// abandon frees the parts, which the store would otherwise keep and charge for.
func (u *upload) abandon() error {
	if u.id == nil {
		return nil
	}
	in := &s3.AbortMultipartUploadInput{Bucket: &u.sink.bucket.name, Key: &u.key, UploadId: u.id}
	_, err := u.client().api.AbortMultipartUpload(u.sink.uncancelled, in)
	if answerOf(err).status == http.StatusNotFound {
		return nil
	}
	return err
}
