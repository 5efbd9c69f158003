//! Reaches the server: the one named in the environment, or else one started for this program.

use std::env;
use std::io::{self, BufRead, BufReader, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::thread;
use std::time::Duration;

use serde_json::{json, Value as Json};

use super::framing::{read_frame, write_frame};
use super::socket::{self, Socket};
use super::{Error, Result};

const SOCKET_VARIABLE: &str = "REMOTE_APP_HOST_SOCKET_PATH";
const TOKEN_VARIABLE: &str = "ASPIRE_REMOTE_APPHOST_TOKEN";
const INSTALLED_POLYHOST: &str = "node_modules/polyhost/dist/cli/main.js";
const HANDSHAKE_TIMEOUT: Duration = Duration::from_secs(10);
const READ_BUFFER_BYTES: usize = 64 * 1024;

/// Cargo does not tell two projects' SDKs apart in a shared target folder. It does rebuild when a
/// variable that was read here changes, so such projects set this one.
const SDK_FOLDER: &str = match option_env!("POLYHOST_SDK_DIR") {
    Some(folder) => folder,
    None => env!("CARGO_MANIFEST_DIR"),
};

/// An authenticated connection.
pub struct Link {
    pub reader: BufReader<Socket>,
    pub writer: Socket,
    pub control: Socket,
    /// A server that was started for this program stops when this closes.
    pub server_input: Option<ChildStdin>,
}

struct Server {
    socket: String,
    token: String,
    input: Option<ChildStdin>,
}

pub fn connect() -> Result<Link> {
    let server = find_server()?;
    let socket = server.socket.clone();
    authenticate(server).map_err(|cause| {
        let reason = match cause.kind() {
            ErrorKind::WouldBlock | ErrorKind::TimedOut => {
                format!("it gave no answer in {} s", HANDSHAKE_TIMEOUT.as_secs())
            }
            ErrorKind::UnexpectedEof => "it closed the connection".to_owned(),
            _ => cause.to_string(),
        };
        Error::connection(format!(
            "Cannot connect to the server at {socket}: {reason}."
        ))
    })
}

fn authenticate(server: Server) -> io::Result<Link> {
    let mut writer = socket::open(&server.socket)?;
    let mut reader = BufReader::with_capacity(READ_BUFFER_BYTES, writer.try_clone()?);
    let params = json!([server.token, { "protocol": 2, "attachments": true }]);
    let request = json!({ "jsonrpc": "2.0", "id": 0, "method": "authenticate", "params": params });

    writer.set_read_timeout(Some(HANDSHAKE_TIMEOUT))?;
    write_frame(&mut writer, &[request.to_string().as_bytes()], &[])?;
    let answer = read_frame(&mut reader)?.message;
    if answer["result"] != true {
        let reason = answer["error"]["message"].as_str();
        let reason = reason.unwrap_or("it refused the token");
        return Err(io::Error::other(reason.trim_end_matches('.')));
    }
    writer.set_read_timeout(None)?;
    Ok(Link {
        reader,
        control: writer.try_clone()?,
        writer,
        server_input: server.input,
    })
}

fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

fn find_server() -> Result<Server> {
    let Some(socket) = variable(SOCKET_VARIABLE) else {
        return start_server();
    };
    let token = variable(TOKEN_VARIABLE).ok_or_else(|| {
        Error::connection(format!(
            "{SOCKET_VARIABLE} is set, but {TOKEN_VARIABLE} is not."
        ))
    })?;
    Ok(Server {
        socket,
        token,
        input: None,
    })
}

/// The server prints its address as one line of JSON.
fn start_server() -> Result<Server> {
    let mut child = spawn_polyhost()?;
    let mut line = String::new();
    if let Some(output) = child.stdout.take() {
        let _ = BufReader::new(output).read_line(&mut line);
    }
    if line.is_empty() {
        let status = child
            .wait()
            .map_or_else(|cause| cause.to_string(), |code| code.to_string());
        let message = format!("'polyhost serve' ended before it was ready ({status}).");
        return Err(Error::connection(message));
    }
    let input = child.stdin.take();
    thread::spawn(move || child.wait());

    let address: Json = serde_json::from_str(&line).unwrap_or_default();
    match (address["socket"].as_str(), address["token"].as_str()) {
        (Some(socket), Some(token)) => Ok(Server {
            socket: socket.to_owned(),
            token: token.to_owned(),
            input,
        }),
        _ => Err(Error::connection(
            "'polyhost serve' did not print its address.",
        )),
    }
}

fn spawn_polyhost() -> Result<Child> {
    // A program that was built elsewhere has no SDK folder here.
    let folder = Some(Path::new(SDK_FOLDER)).filter(|folder| folder.is_dir());
    let folder = folder.unwrap_or(Path::new("."));
    let program = find_polyhost(folder);
    let is_script = program.extension().is_some_and(|ending| ending == "js");
    let mut command = Command::new(if is_script {
        Path::new("node")
    } else {
        &program
    });
    command
        .args(is_script.then_some(&program))
        .args(["serve", "--for-sdk"])
        .arg(folder)
        .args(crate::generated::LIBRARIES)
        .arg("--")
        .args(env::args_os().skip(1))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    command.spawn().map_err(|cause| {
        let name = command.get_program().to_string_lossy();
        let advice = if is_script {
            "polyhost needs Node.js on PATH."
        } else {
            "Install polyhost, or set POLYHOST_BIN to its path."
        };
        Error::connection(format!("Cannot run '{name}': {cause}. {advice}"))
    })
}

fn find_polyhost(sdk_folder: &Path) -> PathBuf {
    if let Some(chosen) = variable("POLYHOST_BIN") {
        return chosen.into();
    }
    let working = env::current_dir().unwrap_or_default();
    let folders = sdk_folder.ancestors().chain(working.ancestors());
    let mut candidates = folders.map(|folder| folder.join(INSTALLED_POLYHOST));
    let on_path = if cfg!(windows) {
        "polyhost.cmd"
    } else {
        "polyhost"
    };
    candidates
        .find(|path| path.is_file())
        .unwrap_or(on_path.into())
}
