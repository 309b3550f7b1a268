//! `etalu-bench download`, against a server on loopback.

mod common;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::mpsc::{Receiver, channel};

use common::{Folder, assert_exit, stderr, stdout};
use sha2::{Digest, Sha256};

const MODEL: &str = "NAME\nROWS\n N cost\n G need\nCOLUMNS\n x cost 2 need 1\nRHS\n rhs need 4\nENDATA\n";

/// The status, with any further header lines; the promised length; and the body.
type Reply = (&'static str, usize, Vec<u8>);

/// Serves until the test ends. `reply` gets a request's path and the byte that it asks to start from.
/// Returns the address, and each request's starting byte.
fn serve(mut reply: impl FnMut(&str, usize) -> Reply + Send + 'static) -> (String, Receiver<usize>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    let (log, requests) = channel();
    std::thread::spawn(move || {
        for mut stream in listener.incoming().map(Result::unwrap) {
            let head: Vec<_> =
                BufReader::new(&stream).lines().map(Result::unwrap).take_while(|l| !l.is_empty()).collect();
            let range = |line: &String| {
                line.to_lowercase().strip_prefix("range: bytes=")?.strip_suffix('-')?.parse().ok()
            };
            let start = head.iter().find_map(range).unwrap_or(0);
            let (status, promised, body) = reply(head[0].split(' ').nth(1).unwrap(), start);
            log.send(start).unwrap();
            write!(stream, "HTTP/1.1 {status}\r\nContent-Length: {promised}\r\nConnection: close\r\n\r\n")
                .unwrap();
            stream.write_all(&body).unwrap();
        }
    });
    (address, requests)
}

fn whole(body: Vec<u8>) -> Reply {
    ("200 OK", body.len(), body)
}

/// A folder with a manifest whose suite `tiny` has `MODEL` under each name.
fn with_manifest(address: &str, names: &[&str]) -> Folder {
    let folder = Folder::new();
    let row = |name| format!("tiny\t{name}\toptimal\t8\t{:x}\t{address}/{name}\n", Sha256::digest(MODEL));
    let rows: String = names.iter().map(row).collect();
    std::fs::write(folder.path("m.tsv"), format!("suite\tname\tstatus\tobjective\tsha256\tsource\n{rows}"))
        .unwrap();
    folder
}

const DOWNLOAD: &str = "download tiny --manifest m.tsv";

#[test]
fn plain_gzip_and_bzip2_copies_are_fetched_once_and_solve() {
    let (address, requests) = serve(|path, _| {
        let mut body = Vec::new();
        match path {
            "/gzip" => {
                flate2::read::GzEncoder::new(MODEL.as_bytes(), Default::default()).read_to_end(&mut body)
            }
            "/bzip2" => {
                bzip2::read::BzEncoder::new(MODEL.as_bytes(), Default::default()).read_to_end(&mut body)
            }
            _ => MODEL.as_bytes().read_to_end(&mut body),
        }
        .unwrap();
        whole(body)
    });
    let folder = with_manifest(&address, &["plain", "gzip", "bzip2"]);
    assert!(stdout(&folder.run(DOWNLOAD)).contains("3 of them new"));
    std::fs::write(folder.path("data/tiny/gzip.mps.gz"), "damaged").unwrap();
    assert!(stdout(&folder.run(DOWNLOAD)).contains("1 of them new"));
    assert_eq!(requests.try_iter().count(), 4);
    assert_exit(&folder.run("run tiny --manifest m.tsv -o a.json"), 0);
    assert_eq!(folder.read("a.json").matches(r#""verdict":"right""#).count(), 3);
}

#[test]
fn a_broken_transfer_goes_on_where_it_stopped_even_in_a_later_run() {
    let (address, requests) = serve(|_, start| {
        let rest = &MODEL.as_bytes()[start..];
        (
            if start == 0 { "200 OK" } else { "206 Partial Content" },
            rest.len(),
            rest[..rest.len().min(16)].to_vec(),
        )
    });
    let folder = with_manifest(&address, &["slow"]);
    assert_exit(&folder.run(DOWNLOAD), 1);
    assert!(!folder.path("data/tiny/slow.mps.gz").exists());
    assert_exit(&folder.run(DOWNLOAD), 0);
    assert_eq!(requests.try_iter().collect::<Vec<_>>(), [0, 16, 32, 48, 64]);
}

#[test]
fn a_server_that_cannot_resume_sends_it_all_again() {
    let (address, requests) =
        serve(
            |_, start| {
                if start == 0 { ("200 OK", MODEL.len(), MODEL[..9].into()) } else { whole(MODEL.into()) }
            },
        );
    assert_exit(&with_manifest(&address, &["simple"]).run(DOWNLOAD), 0);
    assert_eq!(requests.try_iter().collect::<Vec<_>>(), [0, 9]);
}

#[test]
fn a_wrong_or_missing_file_is_named_and_not_kept() {
    let (address, _requests) = serve(|path, _| match path {
        "/changed" => whole(MODEL.replace('4', "5").into()),
        "/gone" => ("404 Not Found", 0, Vec::new()),
        _ => whole(MODEL.into()),
    });
    let folder = with_manifest(&address, &["changed", "gone", "fine"]);
    let output = folder.run(DOWNLOAD);
    assert_exit(&output, 1);
    let errors = stderr(&output);
    assert!(errors.contains("SHA-256") && errors.contains("404") && errors.contains("2 of 3"), "{errors}");
    let kept: Vec<_> =
        folder.path("data/tiny").read_dir().unwrap().map(|entry| entry.unwrap().file_name()).collect();
    assert_eq!(kept, ["fine.mps.gz"]);
}

#[test]
fn a_busy_server_is_waited_for_without_using_up_the_attempts() {
    let mut refusals = [
        "429 Too Many Requests\r\nRetry-After: 2",
        "500 Internal Server Error",
        "503 Service Unavailable\r\nDate: Sun, 06 Nov 1994 08:49:37 GMT\r\nRetry-After: Sun, 06 Nov 1994 08:49:40 GMT",
        "500 Internal Server Error",
        "429 Too Many Requests",
    ]
    .into_iter();
    let (address, requests) =
        serve(move |_, _| refusals.next().map_or_else(|| whole(MODEL.into()), |head| (head, 0, Vec::new())));
    let output = with_manifest(&address, &["popular"]).run(DOWNLOAD);
    assert_exit(&output, 0);
    let errors = stderr(&output);
    let pauses: Vec<_> = errors.lines().filter_map(|line| Some(line.split_once("again in ")?.1)).collect();
    assert_eq!(pauses, ["2 s", "3 s", "4 s"], "{errors}");
    assert_eq!(requests.try_iter().count(), 6);
}

#[test]
fn a_server_that_asks_for_a_long_wait_gets_no_further_request() {
    let (address, requests) = serve(|_, _| ("429 Too Many Requests\r\nRetry-After: 3600", 0, Vec::new()));
    let output = with_manifest(&address, &["first", "second"]).run(DOWNLOAD);
    assert_exit(&output, 1);
    assert!(stderr(&output).contains("asks to wait 3600 s"), "{output:?}");
    assert_eq!(requests.try_iter().count(), 1);
}
