//! The library's iterables, in both directions.

use std::collections::VecDeque;
use std::fmt;
use std::mem::replace;
use std::sync::{Arc, Mutex};

use super::{lock, Call, Fields, FromWire, Function, Handle, Result, ToWire, Wire};

const NEXT: &str = "polyhost/Stream.next";
const CLOSE: &str = "polyhost/Stream.close";

/// Items that are made as they are read, once. An error is the last item.
///
/// Clones share their place. Dropping the last one closes the library's generator.
///
/// A library cannot wait for the items of a synchronous iterable, so a stream of the program's is
/// read to its end before such a call. Only an asynchronous one may be endless.
pub struct Stream<T, const IS_ASYNC: bool = false>(Arc<Mutex<State<T>>>);

/// A stream that the library declares asynchronous. Reading it blocks, as any call does.
pub type AsyncStream<T> = Stream<T, true>;

struct State<T> {
    ready: VecDeque<T>,
    source: Source<T>,
}

enum Source<T> {
    Unread(Handle),
    Started(Handle),
    Program(Box<dyn Iterator<Item = Result<T>> + Send>),
    Ended,
}

impl<T, const IS_ASYNC: bool> Stream<T, IS_ASYNC> {
    /// A stream of an iterator's items.
    pub fn new<I>(items: I) -> Self
    where
        I: IntoIterator<Item: Into<T>, IntoIter: Send + 'static>,
    {
        Self::try_new(items.into_iter().map(|item| Ok(item.into())))
    }

    /// A stream of an iterator that can fail. Its error is thrown in the library.
    pub fn try_new<I>(items: I) -> Self
    where
        I: IntoIterator<Item = Result<T>, IntoIter: Send + 'static>,
    {
        Self::of(
            VecDeque::new(),
            Source::Program(Box::new(items.into_iter())),
        )
    }

    /// Ends the stream as dropping it does, but reports an error of the generator's `finally`.
    #[track_caller]
    pub fn close(&self) -> Result<()> {
        lock(&self.0).close()
    }

    fn of(ready: VecDeque<T>, source: Source<T>) -> Self {
        Self(Arc::new(Mutex::new(State { ready, source })))
    }
}

impl<T> State<T> {
    #[track_caller]
    fn close(&mut self) -> Result<()> {
        self.ready.clear();
        match replace(&mut self.source, Source::Ended) {
            Source::Started(stream) => Call::new(CLOSE).arg("stream", &stream).send(),
            _ => Ok(()),
        }
    }
}

impl<T> Drop for State<T> {
    /// A release would close it too, but releases wait for their batch.
    fn drop(&mut self) {
        let _ = self.close();
    }
}

impl<T: FromWire> State<T> {
    /// Adds at least one item to those that are ready, or ends the stream.
    #[track_caller]
    fn fetch(&mut self) -> Result<()> {
        match replace(&mut self.source, Source::Ended) {
            Source::Unread(stream) | Source::Started(stream) => {
                let mut batch: Fields = Call::new(NEXT).arg("stream", &stream).send()?;
                if !batch.take::<bool>("done")? {
                    self.source = Source::Started(stream);
                }
                self.ready.extend(batch.take::<Vec<T>>("items")?);
            }
            Source::Program(mut items) => {
                if let Some(item) = items.next() {
                    self.ready.push_back(item?);
                    self.source = Source::Program(items);
                }
            }
            Source::Ended => {}
        }
        Ok(())
    }

    #[track_caller]
    fn next(&mut self) -> Result<Option<T>> {
        if self.ready.is_empty() {
            if let Err(error) = self.fetch() {
                let _ = self.close();
                return Err(error);
            }
        }
        Ok(self.ready.pop_front())
    }

    fn fetch_all(&mut self) -> Result<()> {
        while !matches!(self.source, Source::Ended) {
            self.fetch()?;
        }
        Ok(())
    }
}

impl<T: FromWire, const IS_ASYNC: bool> Iterator for Stream<T, IS_ASYNC> {
    type Item = Result<T>;

    #[track_caller]
    fn next(&mut self) -> Option<Result<T>> {
        lock(&self.0).next().transpose()
    }
}

/// For `IntoIterator`, which cannot fail: a stream that could not be opened has that one error.
pub fn opened<T: Send + 'static, const IS_ASYNC: bool>(
    outcome: Result<Stream<T, IS_ASYNC>>,
) -> Stream<T, IS_ASYNC> {
    outcome.unwrap_or_else(|error| Stream::try_new([Err(error)]))
}

impl<T, const IS_ASYNC: bool> Clone for Stream<T, IS_ASYNC> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T, const IS_ASYNC: bool> PartialEq for Stream<T, IS_ASYNC> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T, const IS_ASYNC: bool> fmt::Debug for Stream<T, IS_ASYNC> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Stream").finish_non_exhaustive()
    }
}

impl<T, Item: Into<T>, const IS_ASYNC: bool> From<Vec<Item>> for Stream<T, IS_ASYNC> {
    fn from(items: Vec<Item>) -> Self {
        Self::of(items.into_iter().map(Item::into).collect(), Source::Ended)
    }
}

impl<T, Item: Into<T>, const N: usize, const IS_ASYNC: bool> From<[Item; N]>
    for Stream<T, IS_ASYNC>
{
    fn from(items: [Item; N]) -> Self {
        Vec::from(items).into()
    }
}

impl<T: ToWire + FromWire + Send + 'static, const IS_ASYNC: bool> ToWire for Stream<T, IS_ASYNC> {
    fn to_wire(&self) -> Wire {
        let mut state = lock(&self.0);
        match &state.source {
            Source::Unread(stream) => stream.to_wire(),
            Source::Started(_) | Source::Program(_) if IS_ASYNC => {
                batches(self.0.clone()).to_wire()
            }
            _ => match state.fetch_all() {
                Ok(()) => Wire::array(&state.ready),
                Err(error) => Wire::Refused(error),
            },
        }
    }
}

/// One item for each request, since an iterator cannot say whether its next item would block.
fn batches<T: ToWire + FromWire + Send + 'static>(state: Arc<Mutex<State<T>>>) -> Function {
    Function::new(move |arguments| {
        let mut state = lock(&state);
        if arguments.take::<usize>("p0")? == 0 {
            state.close()?;
        }
        let item = state.next()?;
        Ok(Fields::default()
            .with("items", &Wire::array(&item))
            .with("done", &item.is_none()))
    })
}

impl<T: FromWire, const IS_ASYNC: bool> FromWire for Stream<T, IS_ASYNC> {
    fn from_wire(wire: Wire) -> Result<Self> {
        match wire {
            Wire::Handle(stream) => Ok(Self::of(VecDeque::new(), Source::Unread(stream))),
            other => Vec::<T>::from_wire(other).map(Self::from),
        }
    }
}
