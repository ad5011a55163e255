use crate::Host;

#[test]
fn every_topic_has_help_with_an_example() {
    let host = Host::new();
    let catalog = host.catalog();
    for topic in catalog.topics() {
        let help = catalog.help(topic).unwrap();
        assert!(help.contains("Example:\n    ") || catalog.kind(topic).is_some(), "{topic}");
    }
    for command in catalog.commands.iter().filter(|command| command.name != "COMMENT") {
        assert!(catalog.function(command.function).is_some(), "{}", command.name);
    }
}
