//! `Inbox` keeps order, accounts for every clock, and never leaves a task asleep beside one.

use std::{
    pin::Pin,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::SeqCst},
        mpsc,
    },
    task::{Context, Poll, Wake, Waker},
    thread,
    time::Duration,
};

use ccsl_rt::{Clock, Inbox};

use LinesClock::{A, B, C, D};

ccsl_macros::ccsl! { spec Lines { input a, b, c, d; } }

#[derive(Default)]
struct Task {
    wakes: AtomicUsize,
}

impl Wake for Task {
    fn wake(self: Arc<Self>) {
        self.wakes.fetch_add(1, SeqCst);
    }
}

impl Task {
    fn poll<F: Future + Unpin>(self: &Arc<Self>, future: &mut F) -> Poll<F::Output> {
        Pin::new(future).poll(&mut Context::from_waker(&Waker::from(self.clone())))
    }

    fn wakes(&self) -> usize {
        self.wakes.load(SeqCst)
    }
}

/// Polls again only when woken, so that a lost wake-up is a failure.
fn block_on<F: Future + Unpin>(mut future: F) -> F::Output {
    struct Bell(mpsc::Sender<()>);
    impl Wake for Bell {
        fn wake(self: Arc<Self>) {
            let _ = self.0.send(());
        }
    }
    let (bell, rings) = mpsc::channel();
    let waker = Waker::from(Arc::new(Bell(bell)));
    loop {
        match Pin::new(&mut future).poll(&mut Context::from_waker(&waker)) {
            Poll::Ready(output) => return output,
            Poll::Pending => rings.recv_timeout(Duration::from_secs(30)).expect("a wake-up"),
        }
    }
}

#[test]
fn keeps_order_and_repeats_and_drops_the_newest() {
    let inbox = Inbox::<LinesClock, 3>::new();
    // Each round starts at another place in the ring.
    for _ in 0..4 {
        assert!(inbox.is_empty());
        inbox.post(D).unwrap();
        assert!(!inbox.is_empty());
        assert_eq!(inbox.try_take(), Some(D));

        let outcomes = [B, B, A, C, D].map(|clock| inbox.post(clock).map_err(|full| full.clock()));
        assert_eq!(outcomes, [Ok(()), Ok(()), Ok(()), Err(C), Err(D)]);
        assert_eq!(format!("{inbox:?}"), "Inbox { clocks: [B, B, A], lost: 2 }");
        assert_eq!([(); 4].map(|()| inbox.try_take()), [Some(B), Some(B), Some(A), None]);
        assert_eq!([inbox.take_lost(), inbox.take_lost()], [2, 0]);
    }
}

#[test]
fn threads_lose_nothing_silently() {
    const POSTS: usize = 20_000;
    let inbox = Inbox::<LinesClock, 4>::new();
    // Each thread has two clocks, and changes over after each that was accepted.
    let post_in_turns = |pair: [LinesClock; 2]| {
        (0..POSTS).fold(0, |sent, _| sent + usize::from(inbox.post(pair[sent % 2]).is_ok()))
    };
    thread::scope(|scope| {
        let posters = [[A, B], [C, D]].map(|pair| scope.spawn(move || post_in_turns(pair)));
        let (mut taken, mut lost) = ([0, 0], 0);
        while !(posters.iter().all(|poster| poster.is_finished()) && inbox.is_empty()) {
            if let Some(clock) = inbox.try_take() {
                let taken = &mut taken[clock.index() / 2];
                assert_eq!(clock.index() % 2, *taken % 2, "out of order");
                *taken += 1;
            }
            lost += inbox.take_lost() as usize;
        }
        lost += inbox.take_lost() as usize;
        assert_eq!(posters.map(|poster| poster.join().unwrap()), taken);
        assert_eq!(taken[0] + taken[1] + lost, 2 * POSTS);
    });
}

#[test]
fn a_post_wakes_the_waiting_task_once() {
    let (inbox, task) = (Inbox::<LinesClock, 2>::new(), Arc::<Task>::default());
    let mut take = inbox.take();
    assert_eq!([task.poll(&mut take), task.poll(&mut take)], [Poll::Pending; 2]);
    assert_eq!(task.wakes(), 0);
    inbox.post(A).unwrap();
    inbox.post(B).unwrap();
    assert_eq!(task.wakes(), 1);
    assert_eq!(task.poll(&mut take), Poll::Ready(A));
}

#[test]
fn a_cancelled_wait_loses_nothing() {
    let (inbox, task) = (Inbox::<LinesClock, 2>::new(), Arc::<Task>::default());
    let mut take = inbox.take();
    assert!(task.poll(&mut take).is_pending());
    inbox.post(A).unwrap();
    drop(take);
    drop(inbox.take());
    assert_eq!(task.poll(&mut inbox.take()), Poll::Ready(A));
}

#[test]
fn a_task_that_loses_its_place_is_woken() {
    let inbox = Inbox::<LinesClock, 2>::new();
    let [first, second] = [(); 2].map(|()| Arc::<Task>::default());
    assert!(first.poll(&mut inbox.take()).is_pending());
    assert!(second.poll(&mut inbox.take()).is_pending());
    assert_eq!([first.wakes(), second.wakes()], [1, 0]);
    inbox.post(A).unwrap();
    assert_eq!([first.wakes(), second.wakes()], [1, 1]);
}

#[test]
fn a_waker_may_post_in_the_middle_of_a_poll() {
    static INBOX: Inbox<LinesClock, 2> = Inbox::new();
    struct PostsWhenWoken;
    impl Wake for PostsWhenWoken {
        fn wake(self: Arc<Self>) {
            INBOX.post(C).unwrap();
        }
    }
    let waker = Waker::from(Arc::new(PostsWhenWoken));
    assert!(Pin::new(&mut INBOX.take()).poll(&mut Context::from_waker(&waker)).is_pending());
    assert_eq!(block_on(INBOX.take()), C);
}

/// Each side sleeps until the other answers, so a single lost wake-up stops both.
#[test]
fn a_rally_between_threads_never_stalls() {
    let [there, back] = [(); 2].map(|()| Inbox::<LinesClock, 1>::new());
    let rally = || LinesClock::ALL.iter().copied().cycle().take(5_000);
    thread::scope(|scope| {
        scope.spawn(|| rally().for_each(|_| back.post(block_on(there.take())).unwrap()));
        for clock in rally() {
            there.post(clock).unwrap();
            assert_eq!(block_on(back.take()), clock);
        }
    });
}
