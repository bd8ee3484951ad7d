/** Rare reasons why a command or a sign-in is refused. */
export default {
  'request.unknownAction': 'The action must be one of: {actions}.',
  'request.notAStopId': 'must be the id of a stop.',
  'request.notANumberOrCode': 'must be a whole number, or the first code as it is printed.',
  'request.toWithoutFrom': 'Give "from" as well as "to".',
  'request.defectOrRange': 'Give either "defect", or "from" and "to".',
  'request.defectOrAll': 'Give either "defect" or "all".',
  'request.notAMarker': '"{code}" is no new-roll code. Leave it out if it is not known.',

  'command.tooLarge': 'The command is over {bytes} bytes.',
  'command.notAnObject': 'The command is not a JSON object such as {example}.',
  'command.needsId': 'The command needs an id: a whole number, or 1 to {length} characters.',
  'command.idReused': 'This id was used for "{action}". Send the command with a new id.',
  'command.tooManyWaiting': 'Too many commands are waiting. Send it again.',
  'command.interrupted': 'The controller restarted while it took this command. Send it again with a new id.',

  'refusal.noRoleMay': 'No role may "{action}". The settings\' roles table says who may do what.',
  'refusal.needsRole': '"{action}" needs one of these roles: {roles}.',
  'refusal.deniedOverMqtt': '{denial} Commands by MQTT act as mqtt.commandRole.',
  'refusal.stopIsOver': 'That stop is over.',
  'refusal.cannotResume': 'Cannot resume ({reason}). {explanation}',
  'refusal.jobIsLoading': 'A job is being read. Wait for it.',
  'refusal.stopFirst': 'Stop the line before "{action}".',
  'refusal.stillMoving': 'The machine may still be moving. Wait until it stands.',
  'refusal.noLanes': 'The job has no lanes. Leave "lane" out.',

  'refusal.nothingToRemove': '{refusal} To splice out good stickers, give "from" and "to".',
  'refusal.cannotCutOut':
    'No sticker can be cut out for defect {defect} ({reason}). Use "accept" or "scrap-roll".',
  'refusal.cannotPutIn':
    'No sticker can be put in for defect {defect} ({reason}). Use "accept" or "scrap-roll".',
  'refusal.removeInstead':
    'No sticker can be put in for defect {defect} ({reason}). Take the sticker off and use "remove".',
  'refusal.notOnOneRoll': "No roll within reach has {first} and {last}. Give two codes of one roll's run.",

  'refusal.noRoll': 'There is no roll.',
  'refusal.noOpenRoll': 'No roll is open.',
  'refusal.rollIsOpen': 'Roll {roll} is open. Use "close-roll" or "scrap-roll" first.',
  'refusal.jobWhileRollOpen':
    'Roll {roll} is open, and a job is chosen between rolls. Finish it, or use "close-roll".',
  'refusal.rollOutOfReach': 'Roll {roll} is not within reach: only the latest rolls can be changed.',
  'refusal.alreadyScrapped': 'Roll {roll} has been scrapped already.',
  'refusal.nothingToAcknowledge': 'No failed roll waits to be acknowledged.',
  'refusal.rollNotToAcknowledge': 'Roll {roll} does not wait to be acknowledged.',

  'refusal.noBlockWaiting': 'No QC block awaits a result.',
  'refusal.blockNotWaiting': 'Block {block} awaits no result. [These do: {waiting}.|None does.]',

  'signIn.tooManyWaiting': 'Too many sign-ins are waiting. Try again.',
  'signIn.noUsers':
    'This line has no users yet. Add the first supervisor on the page with the set-up code, or with "rollcall user add".',
} as const;
