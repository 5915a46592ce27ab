package s3fs

import (
	"bytes"
	"context"
	"errors"
	"net"
	"net/http"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"
	"github.com/aws/smithy-go/middleware"
)

// An outcome says whether an upload has become the object.
type outcome int

const (
	unpublished outcome = iota
	published
	unknown // the object may be there, or may still appear
)

// publish makes the object appear, and sets the outcome.
func (u *upload) publish() error {
	var attempts attemptWatcher
	err := u.put(attempts.install)
	if err == nil {
		u.outcome = published
	} else {
		u.outcome = u.outcomeOfFailedPut(err, attempts.someUnanswered)
	}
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

// put sends the one request that creates or replaces the object.
func (u *upload) put(option func(*s3.Options)) error {
	var ifMatch, ifNoneMatch *string
	if u.old == nil {
		ifNoneMatch = aws.String("*")
	} else {
		ifMatch = u.old.ifMatch()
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
		}, option)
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
	}, option)
	return err
}

// outcomeOfFailedPut looks for the object, as the store may have carried out an
// attempt that seemed to fail. One that got no answer may be carried out even
// after this look, so the object's absence then proves nothing.
func (u *upload) outcomeOfFailedPut(putErr error, someUnanswered bool) outcome {
	in := &s3.HeadObjectInput{Bucket: &u.sink.bucket.name, Key: &u.key}
	out, err := u.client().api.HeadObject(u.sink.uncancelled, in)
	isAbsent := answerOf(err).status == http.StatusNotFound
	wasDenied := answerOf(putErr).status == http.StatusForbidden
	switch {
	case err == nil && out.Metadata[markName] == u.sink.mark:
		return published
	case someUnanswered:
		return unknown
	case err == nil, isAbsent, wasDenied:
		return unpublished
	}
	return unknown
}

// An attemptWatcher sees each attempt at one request. The SDK's error tells only
// of the last.
type attemptWatcher struct{ someUnanswered bool }

func (w *attemptWatcher) install(o *s3.Options) {
	o.APIOptions = append(o.APIOptions, func(stack *middleware.Stack) error {
		return stack.Deserialize.Add(middleware.DeserializeMiddlewareFunc("WatchAttempts", w.watch), middleware.Before)
	})
}

func (w *attemptWatcher) watch(
	ctx context.Context, in middleware.DeserializeInput, next middleware.DeserializeHandler,
) (middleware.DeserializeOutput, middleware.Metadata, error) {
	out, metadata, err := next.HandleDeserialize(ctx, in)
	if err != nil && mayStillTakeEffect(err) {
		w.someUnanswered = true
	}
	return out, metadata, err
}

// mayStillTakeEffect reports whether a failed attempt may have reached the store,
// and ended before the store had said what became of it.
func mayStillTakeEffect(err error) bool {
	if e, ok := errors.AsType[*net.OpError](err); ok && e.Op == "dial" {
		return false
	}
	a := answerOf(err)
	switch a.status {
	case 0:
		return true
	case http.StatusOK: // sent before the parts of an upload are joined; the verdict is in the body
		return a.code == ""
	case http.StatusBadGateway, http.StatusGatewayTimeout: // a proxy stopped waiting
		return true
	}
	return false
}
